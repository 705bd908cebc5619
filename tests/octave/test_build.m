function tests = test_build()
% The commands of tfq_build, for every host, system and compiler. None of them is run here.
tests = localfunctions();
end

function test_a_gateway_of_another_version_is_refused()
% Stand-ins for one with another stamp, and for one from before the stamps.
for body = {'stamp = ''0.2.0 other'';', 'error(''tfq:gateway:badArgument'', ''private'');'}
    assert_error(@() check_with_gateway(body{1}), 'tfq:gateway:otherVersion', 'run tfq_build');
end
assert(strncmp(tfq_gateway('stamp'), tfq.version(), numel(tfq.version())));
end

function check_with_gateway(body)
folder = tempname();
mkdir(folder);
file = fullfile(folder, 'tfq_gateway.m');
id = fopen(file, 'w');
fprintf(id, 'function stamp = tfq_gateway(~)\n%s\nend\n', body);
fclose(id);
addpath(folder);
cleanup = onCleanup(@() forget(folder, file));
tfq.internal.check_gateway();
end

function forget(folder, file)
rmpath(folder);
delete(file);
rmdir(folder);
end

function test_each_combination_has_its_target_or_is_refused()
targets = {'linux gcc', 'unknown-linux-gnu'; 'linux clang', 'unknown-linux-gnu'; 'macos gcc', 'apple-darwin'
           'macos clang', 'apple-darwin'; 'windows mingw', 'pc-windows-gnu'; 'windows msvc', 'pc-windows-msvc'};
served = 0;
for platform = all_platforms()
    row = strcmp(targets(:, 1), [platform.system ' ' platform.compiler]);
    if ~any(row) || (strcmp(platform.host, 'octave') && strcmp(platform.compiler, 'msvc'))
        assert_error(@() tfq.internal.link_command(platform, '/t', {'a.c'}, true), 'tfq:build:unsupported', ...
                     [platform.host ' on ' platform.system ' with ' platform.compiler]);
        continue
    end
    served = served + 1;
    [target, library] = tfq.internal.rust_target(platform);
    assert(strcmp(target, [platform.processor '-' targets{row, 2}]));
    for interrupt = [false, true]
        [~, words] = tfq.internal.link_command(platform, '/a b', {'a.c', 'b.c'}, interrupt);
        % mkoctfile refuses an empty argument.
        assert(iscellstr(words) && ~any(cellfun('isempty', words))); %#ok<ISCLSTR>
        assert(all(ismember({'/a b/a.c', '/a b/b.c'}, words)));
        assert(ismember('-DTFQ_INTERRUPT', words) == interrupt);
        assert(numel(strfind([words{:}], ['/a b/' library])) == 1);
        % mex would look for these itself.
        assert(strcmp(platform.host, 'octave') || ~any(strncmp(setdiff(words, {'-largeArrayDims'}), '-l', 2)));
    end
end
assert(served == 22);
end

function test_link_commands_of_octave()
start = 'mkoctfile|--mex|-o|T/tfq_gateway.mex|T/a.c|T/libtetrafreeq.a|';
trimming = '-Wl,--exclude-libs,ALL,--gc-sections,-s';
assert_link('octave linux gcc', [start '-lpthread|-ldl|-lm|' trimming]);
assert_link('octave macos clang', [start '-Wl,-dead_strip']);
assert_link('octave windows mingw', [start '-lkernel32|-lntdll|-luserenv|-lws2_32|-ldbghelp|' trimming]);
end

function test_link_commands_of_matlab()
start = 'mex|-largeArrayDims|-outdir|T|-output|tfq_gateway|';
flags = [start 'CFLAGS=$CFLAGS -std=c11|LDFLAGS=$LDFLAGS '];
library = '|LINKLIBS=$LINKLIBS "T/libtetrafreeq.a"';
gnu = [flags '-Wl,--exclude-libs,ALL,--gc-sections,-s' library];
assert_link('matlab linux gcc', [gnu ' -lpthread -ldl -lm|T/a.c']);
assert_link('matlab macos clang', [flags '-Wl,-dead_strip' library '|T/a.c']);
assert_link('matlab windows mingw', [gnu ' -lkernel32 -lntdll -luserenv -lws2_32 -ldbghelp|T/a.c']);
assert_link('matlab windows msvc', [start 'COMPFLAGS=$COMPFLAGS /std:c11|LINKLIBS=$LINKLIBS "T/tetrafreeq.lib" ' ...
                                    'kernel32.lib ntdll.lib userenv.lib ws2_32.lib dbghelp.lib|T/a.c']);
end

function test_backslashes_of_windows_do_not_reach_the_compiler()
[~, words] = tfq.internal.link_command(platform_of('matlab windows mingw'), 'C:\Users\A B\tmp', {'a.c'}, false);
assert(strcmp(words{end}, 'C:/Users/A B/tmp/a.c') && ~any([words{:}] == '\'));
end

function test_cargo_commands()
static = 'rustc --release --locked --lib --crate-type staticlib';
gnu = 'x86_64-pc-windows-gnu';
msvc = 'x86_64-pc-windows-msvc';
intel = 'x86_64-apple-darwin';
for host = {'octave', 'matlab'}
    assert_cargo([host{1} ' linux gcc'], 'x86_64-unknown-linux-gnu', {'build --release --locked', 'release', ''});
    assert_cargo([host{1} ' macos clang'], intel, {static, 'release', ''});
    assert_cargo([host{1} ' macos clang'], 'aarch64-apple-darwin', ...
                 {[static ' --target ' intel], [intel '/release'], ['rustup target add ' intel]});
    assert_cargo([host{1} ' windows mingw'], gnu, {static, 'release', ''});
    assert_cargo([host{1} ' windows mingw'], msvc, ...
                 {['+stable-' gnu ' ' static], 'release', ['rustup toolchain install stable-' gnu]});
end
assert_cargo('matlab windows msvc', msvc, {static, 'release', ''});
assert_cargo('matlab windows msvc', gnu, ...
             {['+stable-' msvc ' ' static], 'release', ['rustup toolchain install stable-' msvc]});
end

function assert_link(description, expected)
[program, words] = tfq.internal.link_command(platform_of(description), 'T', {'a.c'}, false);
found = strjoin([{program}, words], '|');
assert(strcmp(found, expected), '%s: %s', description, found);
end

function assert_cargo(description, rust_host, expected)
found = cell(1, 3);
[found{:}] = tfq.internal.cargo_command(platform_of(description), rust_host);
assert(all(strcmp(found, expected)), '%s: %s', description, strjoin(found, '|'));
end

function platform = platform_of(description)
platform = cell2struct([strsplit(description), {'x86_64'}], {'host', 'system', 'compiler', 'processor'}, 2);
end

function platforms = all_platforms()
hosts = {'octave', 'matlab'};
systems = {'linux', 'macos', 'windows'};
compilers = {'gcc', 'clang', 'mingw', 'msvc'};
processors = {'x86_64', 'aarch64'};
[h, s, c, p] = ndgrid(1:2, 1:3, 1:4, 1:2);
platforms = struct('host', hosts(h(:)'), 'system', systems(s(:)'), 'compiler', compilers(c(:)'), ...
                   'processor', processors(p(:)'));
end
