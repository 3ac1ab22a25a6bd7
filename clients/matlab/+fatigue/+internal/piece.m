function message = piece(samples)
% PIECE  The Load message that carries some samples.
  if isscalar(samples)
    samples = {samples};
  end
  message.samples.doubles = samples;
end
