function text = encode(value)
% ENCODE  A value as JSON, with every digit of its numbers. Octave's jsonencode rounds small numbers to zero.
%   A cell is always a list, so write a list of one element as {element}. Bytes (uint8) are inserted as ready JSON.
  if isa(value, 'uint8')
    text = native2unicode(value(:).', 'UTF-8');
  elseif ischar(value) || (isa(value, 'string') && isscalar(value))
    text = jsonencode(char(value));
  elseif iscell(value)
    text = ['[' strjoin(cellfun(@fatigue.internal.encode, value(:).', 'UniformOutput', false), ',') ']'];
  elseif isstruct(value) && isscalar(value)
    member = @(name) ['"' name '":' fatigue.internal.encode(value.(name))];
    text = ['{' strjoin(cellfun(member, fieldnames(value).', 'UniformOutput', false), ',') '}'];
  elseif isstruct(value)
    text = fatigue.internal.encode(num2cell(value));
  elseif islogical(value)
    text = jsonencode(value);
  elseif isnumeric(value) && isreal(value) && all(isfinite(value(:))) && (isvector(value) || isempty(value))
    text = regexprep(sprintf('%.17g,', value), ',$', '');
    if ~isscalar(value)
      text = ['[' text ']'];
    end
  else
    error('fatigue:invalid_argument', ...
      'A request can hold only text, logicals, structs, cells and vectors of finite real numbers.');
  end
end
