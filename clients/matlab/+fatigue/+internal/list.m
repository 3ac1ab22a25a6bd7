function items = list(message, name)
% LIST  A list of messages as a row of cells. jsondecode returns a struct array or a cell, depending on their fields.
  items = {};
  if isfield(message, name)
    items = message.(name);
  end
  if isstruct(items)
    items = num2cell(items);
  end
  items = items(:).';
end
