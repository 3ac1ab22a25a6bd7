function request = material(material)
% MATERIAL  A request that has only its material: a struct, the path of a material file, or a name.
  if isstruct(material)
    request.material = material;
  elseif exist(char(material), 'file') == 2
    file = fopen(char(material), 'r');
    closing = onCleanup(@() fclose(file));
    bytes = fread(file, Inf, '*uint8').';
    hasByteOrderMark = numel(bytes) >= 3 && isequal(bytes(1:3), uint8([239 187 191]));
    request.material = bytes(1 + 3 * hasByteOrderMark:end);
  else
    request.materialName = char(material);
  end
end
