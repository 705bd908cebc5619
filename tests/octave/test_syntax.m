function tests = test_syntax()
% Octave's own warning about what Matlab lacks. It is on only for our files, since Octave's library trips it.
tests = {};
if in_octave()
    tests = localfunctions();
end
end

function test_our_files_use_no_language_extension()
files = [m_files(project_file('matlab')), m_files(project_file('tests', 'octave'))];
assert(numel(files) > 40);
for file = files
    parse_strictly(file{1});
end
end

function test_an_extension_is_noticed()
file = [tempname() '.m'];
id = fopen(file, 'w');
fprintf(id, 'x = 1 != 2;\n');
fclose(id);
cleanup = onCleanup(@() delete(file));
assert_error(@() parse_strictly(file), 'Octave:language-extension', '!=');
end

function parse_strictly(file)
warning('error', 'Octave:language-extension', 'local');
feval('__parse_file__', file);
end

function files = m_files(folder)
files = {};
for entry = dir(folder)'
    if entry.isdir && entry.name(1) ~= '.'
        files = [files, m_files(fullfile(folder, entry.name))]; %#ok<AGROW>
    elseif ~isempty(regexp(entry.name, '\.m$', 'once'))
        files{end + 1} = fullfile(folder, entry.name); %#ok<AGROW>
    end
end
end
