function samples = signal(samples)
% SIGNAL  Checks that samples are one channel of finite numbers, and returns them as a row of doubles.
  if ~isnumeric(samples) || ~isreal(samples) || ~(isvector(samples) || isempty(samples))
    error('fatigue:invalid_argument', 'A signal is a vector of real numbers. From a matrix, choose one column.');
  end
  bad = find(~isfinite(samples), 1);
  if ~isempty(bad)
    error('fatigue:invalid_argument', 'Sample %d is %g. Remove or fill the gaps in the signal.', bad, samples(bad));
  end
  samples = double(samples(:).');
end
