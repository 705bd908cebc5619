function tests = test_inputs()
% Every accepted form of a solid and of options.
tests = localfunctions();
end

function test_all_forms_of_faces_give_the_same_bits()
[V, F] = l_prism();
padded = NaN(numel(F), 7);
for face = 1:numel(F)
    padded(face, 1:numel(F{face})) = F{face};
end
as = @(convert) cellfun(convert, F, 'UniformOutput', false);
expected = tfq.rule(V, F, 3);
for form = {F', as(@transpose), as(@uint8), as(@single), padded, single(padded), num2cell(padded, 2)}
    assert(isequal(tfq.rule(V, form{1}, 3), expected));
end
assert(isequal(tfq.rule(struct('vertices', V, 'faces', {F}), 3), expected));
assert(isequal(tfq.rule(struct('Faces', padded, 'FaceColor', 'r', 'Vertices', V), 3), expected));
end

function test_all_numeric_classes_give_the_same_bits()
[V, F] = unit_cube();
for name = {'single', 'int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64'}
    % Values that only this class holds, so that reading it as its twin of the other sign fails.
    stretched = -100 * V;
    if name{1}(1) == 'u'
        stretched = V * (double(intmax(name{1})) + 1) * 0.75;
    end
    actual = tfq.rule(cast(stretched, name{1}), cast(F, name{1}), cast(2, name{1}));
    assert(isa(actual, 'double') && isequal(actual, tfq.rule(stretched, F, 2)));
end
end

function test_arrays_that_octave_stores_in_special_ways()
% A diagonal matrix, a range, a lazy index and a permutation matrix.
p = tfq.validate(eye(4, 3), {1:3, find([1 1 0 1]), [1 3 4], 2:4});
assert_close(p.centroid, [1 1 1] / 4);
identity = eye(3);
[V, F] = unit_cube();
assert(isequal(tfq.contains(V .* [1 2 2] - 0.5, F, identity([3 1 2], :)), logical([1; 0; 1])));
end

function test_convex_hulls()
V = [unit_cube(); 0.5 0.5 0.5];
for F = {convhull(V(:, 1), V(:, 2), V(:, 3)), convhulln(V)}
    [X, w] = tfq.rule(V, F{1}, 3);
    assert_contract(X, w, [0 0 0 1 1 1], 3);
end
end

function test_isosurface()
% The level set is an octahedron, and is linear in each cell of the grid.
[x, y, z] = meshgrid(-2:2);
[X, w] = tfq.rule(isosurface(x, y, z, abs(x) + abs(y) + abs(z), 1.5), 2);
assert_close([sum(w), w' * X(:, 1) .^ 2], [4 / 3 * 1.5^3, 2 / 15 * 1.5^5]);
end

function test_triangulations_and_alpha_shapes()
[V, ~, T] = unit_cube();
skin = triangulation(convhulln(V), V);
for object = {skin, triangulation(T, V), alphaShape(V, Inf)}
    [X, w] = tfq.rule(object{1}, 3);
    assert_contract(X, w, [0 0 0 1 1 1], 3);
end
for object = {triangulation(T, V), alphaShape(V, Inf)}
    [X, w] = tfq.composite_rule(object{1}, 3);
    assert_exact(X, w, [0 0 0 1 1 1], 3);
end
assert_error(@() tfq.composite_rule(skin, 3), 'tfq:composite_rule:badArgument', 'with tetrahedra');
assert_error(@() tfq.rule(triangulation([1 2 3], V(1:3, 1:2)), 3), 'tfq:rule:badArgument', 'm-by-3');
end

function test_options_ignore_case_and_may_be_strings()
[V, F] = l_prism();
expected = tfq.rule(V, F, 2, 'Candidates', 'halton', 'InitialPoints', 500);
assert(~isequal(tfq.rule(V, F, 2), expected));
assert(isequal(tfq.rule(V, F, 2, 'CANDIDATES', 'Halton', 'initial_points', int16(500)), expected));
assert(isequal(tfq.rule(V, F, 2, string('candidates'), string('halton'), 'initialpoints', 500), expected));
end

function test_the_projects_cases()
listing = textscan(fileread(project_file('tests', 'cases', 'expected.tsv')), '%s %s %s %*[^\n]', ...
                   'Delimiter', '\t', 'HeaderLines', 1);
[names, outcomes, volumes] = listing{:};
assert(numel(names) >= 35);
state = [warning('off', 'tfq:rule:assumedCavity'), warning('off', 'tfq:validate:assumedCavity')];
restore = onCleanup(@() warning(state));
for i = 1:numel(names)
    [V, F] = tfq.read_off(project_file('tests', 'cases', [names{i} '.off']));
    try
        [~, w] = tfq.rule(V, F, 2);
    catch failure
        reasons = strcat('tfq:rule:', {'openSurface', 'noVolume', 'selfIntersection'});
        assert(strcmp(outcomes{i}, 'refuse') && ismember(failure.identifier, reasons), '%s', failure.message);
        continue
    end
    p = tfq.validate(V, F);
    rounding = eps() * max(abs(V(:))) * p.area / p.volume;
    assert(all(w > 0) && abs(sum(w) / str2double(volumes{i}) - 1) <= 5e-14 + rounding, '%s', names{i});
end
end
