function [status, body, forbidsRetry] = post(url, json, key, timeoutSeconds)
% POST  Sends JSON with curl. Status 0 means that no answer came, and the body then says why.
%   webwrite is not used: Octave's cannot send JSON, and MATLAB's discards the server's explanation of an error.
  folder = tempname();
  if ispc()
    mkdir(folder);
    curl = 'curl';
  else
    % Other users must not read the key. MATLAB's own libraries must not replace those of curl.
    [~, ~] = system(['mkdir -m 700 "' folder '"']);
    curl = 'env -u LD_LIBRARY_PATH curl';
  end
  cleaning = onCleanup(@() remove(folder));
  files = cellfun(@(name) fullfile(folder, name), {'config', 'request', 'body', 'headers'}, 'UniformOutput', false);

  % The caller's texts go into a file and never into the command, where the shell would interpret them.
  options = {'url', url; 'header', 'Content-Type: application/json'; 'header', 'Expect:'
    'data-binary', ['@' files{2}]; 'output', files{3}; 'dump-header', files{4}
    'max-time', sprintf('%.3f', timeoutSeconds); 'write-out', '%{http_code}'};
  if ~isempty(key)
    options(end + 1, :) = {'header', ['Authorization: Bearer ' key]};
  end
  if ~isempty(regexp(url, '^https?://(localhost|127\.0\.0\.1|\[::1\])[:/]', 'once'))
    options(end + 1, :) = {'noproxy', '*'};
  end
  options(:, 2) = strrep(strrep(options(:, 2), '\', '\\'), '"', '\"');
  options = options.';
  write(files{1}, sprintf('%s = "%s"\n', options{:}));
  write(files{2}, json);

  [failed, output] = system([curl ' --silent --show-error --globoff --config "' files{1} '" 2>&1']);
  if failed
    status = 0;
    body = strtrim(regexprep(output, '\d{3}\s*$', ''));
    forbidsRetry = false;
  else
    status = str2double(output);
    body = read(files{3});
    forbidsRetry = ~isempty(regexpi(read(files{4}), 'grpc-retry-pushback-ms: *-1', 'once'));
  end
end

function write(path, text)
  file = fopen(path, 'w');
  closing = onCleanup(@() fclose(file));
  fwrite(file, unicode2native(text, 'UTF-8'));
end

function text = read(path)
  text = '';
  file = fopen(path, 'r');
  if file >= 0
    closing = onCleanup(@() fclose(file));
    text = native2unicode(fread(file, Inf, '*uint8').', 'UTF-8');
  end
end

function remove(folder)
  delete(fullfile(folder, '*'));
  rmdir(folder);
end
