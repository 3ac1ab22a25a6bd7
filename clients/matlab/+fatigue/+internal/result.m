function result = result(status)
% RESULT  The main figures of a LifeStatus. JSON leaves out what is absent, false or empty, and this fills it in.
  summary = field(status, 'summary', struct());
  check = field(status, 'designCheck', struct());
  missing = [];
  if field(summary, 'unlimited', false)
    missing = Inf;
  end
  result.lifeUsed = field(summary, 'lifeUsed', []);
  result.remainingCycles = field(summary, 'remainingCycles', missing);
  result.remainingSeconds = field(summary, 'remainingSeconds', missing);
  result.remainingPasses = field(summary, 'remainingPasses', missing);
  result.failed = field(summary, 'failed', false);
  result.damageSum = field(check, 'damageSum', []);
  result.passed = field(check, 'passed', []);
  result.warnings = cellfun(@(item) item.message, fatigue.internal.list(status, 'warnings'), 'UniformOutput', false);
  result.status = status;
end

function value = field(message, name, value)
  if isfield(message, name)
    value = message.(name);
  end
end
