function tests = test_read_off()
% OFF files as programs and people write them.
tests = localfunctions();
end

function test_every_spelling_gives_the_same_solid()
body = '0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 0.1\n4 0 1 2 3\n3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n';
plain = sprintf(['OFF\n5 5 8\n' body]);
files = {plain, plain(1:end - 1), plain(5:end), sprintf(['OFF 5 5 0\n' body]), sprintf(['OFF5 5\n' body]), ...
         strrep(plain, newline(), char([13 10])), strrep(plain, newline(), char(13)), strrep(plain, ' ', char(9)), ...
         strrep(plain, newline(), sprintf(' # note\n\n  ')), strrep(plain, '0.1', '+1.D-1'), lower(plain), ...
         [239 187 191, double(plain)], [double('# caf'), 233 10, double(plain)], ...
         [255 254, kron(double(plain), [1 0])], [254 255, kron(double(plain), [0 1])], ...
         sprintf(['COFF\n5 5 0\n' strrep(body, '\n', ' 0.5 0 1 1\n')])};
for file = files
    [V, F] = read(file{1});
    assert(isequal(V, [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 0.1]));
    assert(isequal(F, {1:4; [1 2 5]; [2 3 5]; [3 4 5]; [4 1 5]}));
end
end

function test_one_face()
[~, F] = read(sprintf('OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n'));
assert(isequal(F, {1:3}));
end

function test_bad_files_name_the_line()
good = sprintf('OFF\n3 2 0\n0 0 0\n1.5 0 0\n0 1 0\n3 0 1 2\n3 2 1 0\n');
cases = {'1.5', '1,5', 'line 4: .*''1,5'''; '1.5', 'nan', 'line 4: .*''nan'''; '1.5', '1-5', 'line 4: .*''1-5'''
         '1.5', '1 500', 'line 4: .*not 4 numbers'; '1.5 0', '1.5', 'line 4: .*not 2 numbers'
         '3 2 0', '3 3 0', 'line 2: .*but 5 lines'; '3 2 0', '3 1 0', 'line 2: .*but 5 lines'
         '3 2 0', '1e15 2 0', 'line 2'; '3 2 0', '-3 8 0', 'line 2: expected the counts'
         '3 2 1 0', '3 3 1 0', 'line 7: the index 3 .* 0 to 2'; '3 2 1 0', '3 2 0.5 0', 'line 7: the index 0.5'
         '3 2 1 0', '4 2 1 0', 'line 7: .*not 4 and 3'; 'OFF', 'ply', 'line 1: .*''ply'''; good, '', 'no numbers'};
for bad = cases'
    assert_error(@() read(strrep(good, bad{1}, bad{2})), 'tfq:read_off:badFile', bad{3});
end
assert_error(@() tfq.read_off(tempname()), 'tfq:read_off:cannotOpen', 'cannot open');
assert_error(@() tfq.read_off(3), 'tfq:read_off:badArgument', 'name of a file');
end

function [V, F] = read(bytes)
file = tempname();
id = fopen(file, 'w');
fwrite(id, double(bytes));
fclose(id);
cleanup = onCleanup(@() delete(file));
[V, F] = tfq.read_off(file);
end
