function tests = test_host()
% A second Octave goes on working after a real SIGINT, and after running out of memory. Matlab has no popen2.
tests = {};
if in_octave() && isunix()
    tests = localfunctions();
end
end

function test_ctrl_c_on_a_mesh()
interrupt('tfq.mesh_rules(V, {F}, 14, ''Cells'', ones(1, 2000), ''Progress'', true)');
end

function test_ctrl_c_on_one_solid()
interrupt('tfq.compact_rule(V, F, 16, ''Effort'', 10, ''Progress'', true)');
end

function test_a_rule_too_large_for_memory()
% 7,000 tetrahedra of 51^3 nodes each are within the library's limit, and need 30 GB.
[to_child, from_child, child] = start('ulimit -v 16000000;');
cleanup = onCleanup(@() stop(child, to_child, from_child));
send(to_child, 'try, tfq.composite_rule(eye(4, 3), repmat(1:4, 7e3, 1), 100); catch e, disp(e.identifier), end');
assert(any(strfind(output_before_next_rule(to_child, from_child), 'tfq:composite_rule:outOfMemory')));
end

function interrupt(call)
[to_child, from_child, child] = start('');
cleanup = onCleanup(@() stop(child, to_child, from_child));
% Ctrl-C is no error, so it must skip the catch too.
send(to_child, ['[V, F] = l_prism(); try, ' call '; catch, end, disp(''not stopped'')']);
% The bar's scale comes from inside the library.
read_until(from_child, '100%');
signals = SIG();
kill(child, signals.INT);
output = output_before_next_rule(to_child, from_child);
assert(isempty(regexp(output, '#\||not stopped', 'once')), 'the call ran on: %s', output);
end

function [to_child, from_child, child] = start(limits)
command = {fullfile(OCTAVE_HOME(), 'bin', 'octave-cli'), '--norc', '--no-history', '--quiet', '--interactive', ...
           '--no-line-editing', '--path', project_file('matlab'), '--path', project_file('tests', 'octave', 'support')};
[to_child, from_child, child] = popen2('sh', [{'-c', [limits ' exec "$@"'], 'sh'}, command]);
end

function output = output_before_next_rule(to_child, from_child)
send(to_child, '[V, F] = l_prism(); [~, w] = tfq.rule(V, F, 2); fprintf(''volume %.6f\n'', sum(w))');
output = read_until(from_child, 'volume 3.000000');
end

function send(stream, command)
fprintf(stream, '%s\n', command);
fflush(stream); % Octave only
end

function output = read_until(stream, text)
output = '';
for attempt = 1:6000
    output = [output, fread(stream, [1, Inf], 'char=>char')]; %#ok<AGROW>
    if any(strfind(output, text))
        return
    end
    fclear(stream);
    pause(0.01);
end
error('tfq:tests:noOutput', 'expected "%s", got: %s', text, output);
end

function stop(child, to_child, from_child)
signals = SIG();
kill(child, signals.KILL);
waitpid(child);
fclose(to_child);
fclose(from_child);
end
