classdef Rig < handle
% RIG  Adds a signal to a tracked specimen, each sample exactly once.
%
%   rig = fatigue.Rig(client, 'beam-7');
%   rig.send(block);
%
%   Every piece names its position in the specimen's load, so the server ignores what it already has, and sending a
%   piece again after a failure is safe. A new Rig becomes the specimen's only writer, and adds at the end of its load.

  properties
    % The fatigue.Client. Replace its ApiKey to renew a token.
    Client
    % How long a piece is retried before send throws an error.
    RetrySeconds = 300
  end

  properties (SetAccess = private)
    % How many samples and stages of the specimen's whole load the server has durably stored.
    Position
    % The specimen's figures at that position, as predict returns them.
    Result
    % A cell of the alarms that nobody has acknowledged. Each has a number, a kind and a message.
    Alarms = {}
    % The samples that the server has not acknowledged. Empty unless send has thrown an error.
    Pending = []
  end

  properties (Access = private)
    Request
  end

  methods
    function rig = Rig(client, specimenId)
      rig.Client = client;
      % Unlike rand, tempname does not repeat itself in every new MATLAB.
      [~, name] = fileparts(tempname());
      writerId = sprintf('%s-%.0f', name, now() * 86400e3);
      rig.Request = struct('specimenId', char(specimenId), 'writerId', writerId, 'includeStatus', true);
      answer = client.call('SpecimenService/AppendLoad', rig.Request);
      rig.accept(answer);
    end

    function send(rig, samples)
    % SEND  Stores a vector of samples, and returns once the server has acknowledged all of them.
    %   If the server stays unreachable, it throws an error and keeps the samples in Pending. Do not send them again:
    %   the next send or flush delivers them first.
      rig.Pending = [rig.Pending, fatigue.internal.signal(samples)];
      rig.flush();
    end

    function flush(rig)
    % FLUSH  Delivers the pending samples.
      while ~isempty(rig.Pending)
        count = min(numel(rig.Pending), 100000);
        request = rig.Request;
        request.position = rig.Position;
        request.load = fatigue.internal.piece(rig.Pending(1:count));
        answer = rig.Client.call('SpecimenService/AppendLoad', request, rig.RetrySeconds);
        if str2double(answer.progress.position) ~= rig.Position + count
          error('fatigue:data_loss', ['The specimen is at position %s, but %d samples and stages were sent. ' ...
            'It was replaced by one with another load. Use a new specimen.'], ...
            answer.progress.position, rig.Position + count);
        end
        rig.Pending(1:count) = [];
        rig.accept(answer);
      end
    end
  end

  methods (Access = private)
    function accept(rig, answer)
      % JSON carries 64-bit integers as text.
      rig.Position = str2double(answer.progress.position);
      rig.Result = fatigue.internal.result(answer.status);
      rig.Alarms = fatigue.internal.list(answer, 'alarms');
    end
  end
end
