function run_tests(address, key)
% RUN_TESTS  Tests the client against the server whose HTTP port is at ADDRESS.
  here = fileparts(mfilename('fullpath'));
  addpath(fileparts(here));
  client = fatigue.Client(address, key);
  alclad = fullfile(here, '..', '..', '..', 'examples', 'alclad.json');

  test_numbers_keep_every_digit();
  test_a_long_signal_on_a_design_curve(client);
  test_an_unlimited_life_is_infinite(client);
  test_errors_name_the_problem(client);
  test_a_rig_resumes_and_is_taken_over(client, alclad);
  test_a_rig_sees_its_alarm(client);
  test_a_piece_whose_answer_was_lost_is_not_doubled(client, alclad);
  disp('The MATLAB tests passed.');
end

function test_numbers_keep_every_digit()
  values = [1.2345678901234567e-20, 1 / 3, -2e300];
  assert(isequal(sscanf(fatigue.internal.encode(values), '[%g,%g,%g]').', values));
  assert(strcmp(fatigue.internal.encode(struct('a', {{1}}, 'b', 'x"y', 'c', [])), '{"a":[1],"b":"x\"y","c":[]}'));
end

function test_a_long_signal_on_a_design_curve(client)
  % 200,001 samples are three pieces, the last of one sample. N = 2e6 * (71 / 100)^3 at a range of 100 MPa.
  result = client.predict('en1993-2005:71', [repmat([0 100], 1, 100000) 0]);
  life = 2e6 * 0.71 ^ 3;
  assert(abs(result.damageSum - 100000 / life) < 1e-9 && result.passed);
  assert(abs(result.remainingCycles / (life - 100000) - 1) < 1e-4);
end

function test_an_unlimited_life_is_infinite(client)
  result = client.predict('en1993-2005:71', [0 10 0 10 0]);
  assert(result.damageSum == 0 && result.remainingCycles == Inf);
end

function test_errors_name_the_problem(client)
  assert_throws(@() client.predict('en1993-2005:71', [0 NaN 1]), 'invalid_argument', 'Sample 2');
  assert_throws(@() client.predict('en1993-2005:71', ones(3)), 'invalid_argument', 'one column');
  assert_throws(@() client.predict('FAT71', [0 1]), 'not_found', 'iiw:71');
  assert_throws(@() client.predict('iiw:71', [0 1], struct('sampleRate', 1)), 'invalid_argument', 'sampleRate');
  client.ApiKey = '$(exit 1) "wrong"';
  assert_throws(@() client.predict('iiw:71', [0 1]), 'unauthenticated', 'key');
end

function test_a_rig_resumes_and_is_taken_over(client, material)
  id = new_specimen(client, material, struct());
  old = fatigue.Rig(client, id);
  old.send([0; 100; 20]);
  rig = fatigue.Rig(client, id);
  assert(rig.Position == 3);
  assert_throws(@() old.send(50), 'aborted', '');
  rig.send(80);
  rig.send(0);
  assert(rig.Position == 5 && rig.Result.status.cyclesApplied == 2);
end

function test_a_rig_sees_its_alarm(client)
  % The life at a range of 710 MPa is 2,000 cycles.
  fields.alarmSettings.lifeUsedLevels = {0.8};
  rig = fatigue.Rig(client, new_specimen(client, 'iiw:71', fields));
  rig.send(repmat([0 710], 1, 1500));
  assert(isempty(rig.Alarms));
  rig.send(repmat([0 710], 1, 200));
  assert(numel(rig.Alarms) == 1 && rig.Alarms{1}.level == 0.8);
end

function test_a_piece_whose_answer_was_lost_is_not_doubled(client, material)
  rig = fatigue.Rig(client, new_specimen(client, material, struct()));

  % This curl delivers the request, and then reports a failure as often as there are marks.
  folder = tempname();
  mkdir(folder);
  script = fopen(fullfile(folder, 'curl'), 'w');
  fprintf(script, '#!/bin/sh\nPATH=${PATH#*:} curl "$@"\nfor m in %s/*.mark; do rm "$m" 2>/dev/null && exit 56; done\nexit 0\n', folder);
  fclose(script);
  system(sprintf('chmod +x %s/curl; touch %s/1.mark %s/2.mark %s/3.mark', folder, folder, folder, folder));
  searchPath = getenv('PATH');
  setenv('PATH', [folder ':' searchPath]);

  rig.RetrySeconds = 0;
  assert_throws(@() rig.send([0 100]), 'unavailable', 'cannot be reached');
  assert(rig.Position == 0 && isequal(rig.Pending, [0 100]));
  rig.RetrySeconds = 60;
  rig.send([20 80 0]);

  setenv('PATH', searchPath);
  delete(fullfile(folder, 'curl'));
  assert(rmdir(folder));
  assert(rig.Position == 5 && isempty(rig.Pending) && rig.Result.status.cyclesApplied == 2);
end

function id = new_specimen(client, material, fields)
  [~, id] = fileparts(tempname());
  id = ['Prüfkörper ' id];
  specimen = client.createSpecimen(id, material, fields);
  assert(strcmp(specimen.id, id));
end

function assert_throws(action, code, text)
  try
    action();
  catch failure
    assert(strcmp(failure.identifier, ['fatigue:' code]), failure.message);
    assert(isempty(text) || ~isempty(strfind(failure.message, text)), failure.message);
    return
  end
  error('Expected the error fatigue:%s.', code);
end
