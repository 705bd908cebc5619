function run_tests(topic)
%RUN_TESTS  Run the toolbox's tests, or with TOPIC those of test_TOPIC.m.
%   Each test_*.m returns its local functions, and those named test_* are the tests.

if nargin == 0
    topic = '*';
end
here = fileparts(mfilename('fullpath'));
addpath(fullfile(fileparts(fileparts(here)), 'matlab'), fullfile(here, 'support'));
if in_octave()
    addpath(fullfile(here, 'mocks'));
    warning('off', 'Octave:gnuplot-graphics');
end
set(0, 'DefaultFigureVisible', 'off');

results = [];
for file = dir(fullfile(here, ['test_' topic '.m']))'
    for test = feval(file.name(1:end - 2))'
        if strncmp(func2str(test{1}), 'test_', 5)
            results(end + 1) = passes(test{1}, file.name); %#ok<AGROW>
        end
    end
end
fprintf('%d passed, %d failed\n', sum(results), sum(~results));
if isempty(results) || ~all(results)
    error('tfq:tests:failed', 'some tests failed, or none ran');
end
end

function passed = passes(test, file)
passed = true;
try
    test();
catch failure
    passed = false;
    fprintf('FAILED %s, %s: %s\n', file, func2str(test), failure.message);
    for frame = failure.stack(1:end - 2)'
        fprintf('    in %s, line %d\n', frame.name, frame.line);
    end
end
end
