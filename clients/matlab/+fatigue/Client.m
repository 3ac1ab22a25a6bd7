classdef Client
% CLIENT  Calls a FatigueGrpc server with JSON over HTTP. It needs curl on the PATH.
%
%   client = fatigue.Client('http://localhost:50080');
%   result = client.predict('en1993-2005:71', stress);
%
%   A failed call throws an error whose identifier is the status, such as fatigue:invalid_argument.

  properties
    % The address of the server's HTTP port.
    Address = 'http://localhost:50080'
    % An API key or a bearer token. Only an https address hides it from the network.
    ApiKey = ''
    % How long one attempt at a call may take.
    TimeoutSeconds = 30
  end

  methods
    function client = Client(address, apiKey)
      if nargin > 0
        client.Address = char(address);
      end
      if nargin > 1
        client.ApiKey = char(apiKey);
      end
    end

    function answer = call(client, method, request, retrySeconds)
    % CALL  Makes any call that is not a stream, such as call('MaterialService/ListMaterials', struct()).
    %   Write a list of one element as {element}. With RETRYSECONDS, a passing failure is retried for that long.
      if nargin < 4
        retrySeconds = 0;
      end
      url = [regexprep(char(client.Address), '/+$', '') '/fatigue.v1.' char(method)];
      key = char(client.ApiKey);
      if isempty(regexp(url, '^https?://', 'once')) || any([url key] < ' ')
        error('fatigue:invalid_argument', 'Write the address as http://localhost:50080, and the key on one line.');
      end
      json = fatigue.internal.encode(request);
      began = tic();
      waitSeconds = 0.1;
      faults = 0;
      while true
        [status, body, forbidsRetry] = fatigue.internal.post(url, json, key, client.TimeoutSeconds);
        if status == 200
          answer = jsondecode(body);
          return
        end
        % A fault in the server may be a passing lack of memory, or a defect that every attempt meets again.
        faults = faults + (status == 500);
        mayPass = any(status == [0 429 499 500 502 503 504]) && faults <= 8 && ~forbidsRetry;
        if ~mayPass || toc(began) >= retrySeconds
          refuse(client, status, body);
        end
        pause(waitSeconds);
        waitSeconds = min(2 * waitSeconds, 5);
      end
    end

    function result = predict(client, material, samples, settings)
    % PREDICT  The damage that a signal does, and the life that remains if it repeats.
    %   MATERIAL is the name of a built-in curve or a stored material, the path of a material file, or a struct.
    %   SAMPLES is a vector of stresses in MPa, of any length. SETTINGS is a struct with the fields of LifeSettings.
    %   The result has lifeUsed, remainingCycles, remainingSeconds and remainingPasses (Inf if unlimited), for a
    %   piecewise curve damageSum and passed, and the server's whole status. A figure that is not known is empty.
      if nargin < 4
        settings = struct();
      end
      if ~isfield(settings, 'continuation')
        settings.continuation = 'CONTINUATION_REPEAT';
      end
      samples = fatigue.internal.signal(samples);
      if isempty(samples)
        error('fatigue:invalid_argument', 'The signal has no samples.');
      end
      request = fatigue.internal.material(material);
      request.settings = settings;
      % A long signal goes in pieces, each continuing from the checkpoint of the one before.
      pieceLength = 100000;
      for first = 1:pieceLength:numel(samples)
        last = min(first + pieceLength - 1, numel(samples));
        request.loads = {fatigue.internal.piece(samples(first:last))};
        request.includeCheckpoint = last < numel(samples);
        answer = client.call('LifeService/PredictLife', request);
        if request.includeCheckpoint
          request.checkpoint = answer.status.checkpoint;
        end
      end
      result = fatigue.internal.result(answer.status);
    end

    function specimen = createSpecimen(client, specimenId, material, fields)
    % CREATESPECIMEN  Starts tracking a specimen. Repeating the call is harmless.
    %   FIELDS is a struct with more fields of CreateSpecimenRequest, such as settings, group and alarmSettings.
      request = fatigue.internal.material(material);
      request.specimenId = char(specimenId);
      if nargin > 3
        for name = fieldnames(fields).'
          request.(name{1}) = fields.(name{1});
        end
      end
      answer = client.call('SpecimenService/CreateSpecimen', request);
      specimen = answer.specimen;
    end
  end

  methods (Access = private)
    function refuse(client, status, body)
      if status == 0
        error('fatigue:unavailable', 'The fatigue server at %s cannot be reached: %s', client.Address, body);
      elseif isempty(regexp(body, '^\s*\{.*"code"', 'once'))
        error('fatigue:unknown', '%s answered with HTTP status %d. Is it the HTTP port of the fatigue server?', ...
          client.Address, status);
      end
      refusal = jsondecode(body);
      error(['fatigue:' refusal.code], '%s', refusal.message);
    end
  end
end
