function tests = test_errors()
% Bad input gets an error that names the cause and the place, and never harms the host.
tests = localfunctions();
end

function test_bad_vertices()
[V, F] = unit_cube();
cases = {V + 1i, 'complex'; sparse(V), 'sparse'; V > 0, 'logical'; char(V + 48), 'char'; [], '0-by-0'
         zeros(0, 3), '0-by-3'; V', '3-by-8'; V(:, 1:2), '8-by-2'; reshape(V, 8, 1, 3), '3-dimensional'; {V}, 'cell'};
for bad = cases'
    assert_error(@() tfq.rule(bad{1}, F, 2), 'tfq:rule:badArgument', ['V must be .* m-by-3 .* not .*' bad{2}]);
end
assert_error(@() tfq.rule(@sin, F, 2), 'tfq:rule:badArgument', 'function_handle');
assert_error(@() tfq.rule(struct('vertices', V), 2), 'tfq:rule:badArgument', 'without faces');
assert_error(@() tfq.rule(struct('vertices', V, 'faces', {F, F}), 2), 'tfq:rule:badArgument', '1-by-2 struct');
V(8, 2) = NaN;
assert_error(@() tfq.rule(V, F, 2), 'tfq:rule:notFinite', 'vertex 8');
end

function test_bad_faces()
[V, F] = unit_cube();
cases = {F + 1i, 'complex'; sparse(F), 'sparse'; F > 0, 'logical'; char(F), 'char'; [], '0-by-0'; {}, '0-by-0 cell'
         F(:, 1:2), '6-by-2'; F(:)', '1-by-24'; cat(3, F, F), '3-dimensional'};
for bad = cases'
    assert_error(@() tfq.rule(V, bad{1}, 2), 'tfq:rule:badArgument', ['F must be .* not .*' bad{2}]);
end
for bad = {[], F, 'abc', {1, 2, 3}, sparse(1:3), [1 2 3i]}
    assert_error(@() tfq.rule(V, [{1:3}, bad], 2), 'tfq:rule:badArgument', 'F\{2\} must be');
end
end

function test_bad_indices_are_named_from_1()
[V, F, T] = unit_cube();
for index = [0, -1, 9, 2.5, NaN, Inf, 1e300]
    F(5, 2) = index;
    T(3, 4) = index;
    assert_error(@() tfq.rule(V, F, 2), 'tfq:rule:badIndex', 'F\(5, 2\) is .* from 1 to 8');
    assert_error(@() tfq.rule(V, num2cell(F, 2), 2), 'tfq:rule:badIndex', 'F\{5\}\(2\) is');
    assert_error(@() tfq.composite_rule(V, T, 2), 'tfq:composite_rule:badIndex', 'T\(3, 4\) is');
end
end

function test_broken_solids()
[V, F] = unit_cube();
% The hole has the vertices 15 to 18, so a 0-based message would show 14 or lack 18.
assert_error(@() tfq.rule([zeros(10, 3); V], F(1:5, :) + 10, 2), 'tfq:rule:openSurface', '^tfq.rule: (?!.*14).*1[5-8]');
assert_error(@() tfq.compact_rule(V .* [1 1 0], F, 2), 'tfq:compact_rule:noVolume', 'volume');
assert_error(@() tfq.validate([V; V + [0.3 0.4 0.5]], [F; F + 8]), 'tfq:validate:selfIntersection', 'face');
end

function test_bad_degrees()
[V, F, T] = unit_cube();
calls = {'rule', {V, F}; 'compact_rule', {V, F}; 'box_rule', {V, F}; 'star_rule', {V, F}; 'composite_rule', {V, T}
         'compress_rule', {V, ones(8, 1)}; 'polygon_rule', {V(1:3, 1:2)}; 'chebyshev_moments', {V, F}
         'monomial_moments', {V, F}; 'mesh_rules', {V, {F}}; 'face_rules', {V, {F}}};
for call = calls'
    for degree = {-1, 1.5, NaN, Inf, 101, 2^31 - 1, 2^40, [], [1 2], '2', true, 2i, sparse(2), {2}}
        assert_error(@() feval(['tfq.' call{1}], call{2}{:}, degree{1}), ['tfq:' call{1} ':badDegree'], 'degree');
    end
end
assert_error(@() tfq.rule(V, F, 21), 'tfq:rule:badDegree', '21.* 20');
end

function test_bad_options()
[V, F] = unit_cube();
cases = {{'Candidate', 'grid'}, 'no option ''Candidate''.*''Candidates'''
         {'Cells', 1}, 'no option ''Cells'''
         {'%s%n', 1}, 'no option ''%s%n'''
         {'Seed'}, 'Seed has no value'
         {'Candidates', 'haltom'}, '''halton''.* not ''haltom'''
         {'Candidates', 2}, '''halton''.* not a 1-by-1 double'
         {'MaxRounds', 1.5}, 'MaxRounds is 1.5'
         {'Threads', -1}, 'Threads is -1'
         {'Effort', 11}, '11.* 10'
         {'Growth', 'big'}, 'Growth must be one real number'
         {'Tolerance', NaN}, 'NaN'
         {'Progress', sparse(true)}, 'true or false'
         {'Progress', 2}, 'true or false'};
for bad = cases'
    assert_error(@() tfq.rule(V, F, 2, bad{1}{:}), 'tfq:rule:badOption', bad{2});
end
end

function test_wrong_numbers_of_arguments()
[V, F] = unit_cube();
assert_error(@() tfq.rule(), 'tfq:rule:tooFewArguments', 'V is missing');
assert_error(@() tfq.rule(V, F), 'tfq:rule:tooFewArguments', 'degree is missing');
assert_error(@() tfq.rule(V, F, 2, 3), 'tfq:rule:tooManyArguments', 'name of an option');
assert_error(@() tfq.version(1), 'tfq:version:tooManyArguments', 'too many');
assert_error(@() outputs_of(4, 'tfq.rule', {V, F, 2}), 'tfq:rule:tooManyOutputs', 'the most is 3');
assert_error(@() outputs_of(4, 'tfq.integrate', {@plus, V, F, 2}), 'tfq:integrate:tooManyOutputs', 'the most is 3');
assert_error(@() outputs_of(2, 'tfq.plot', {V, F}), 'tfq:plot:tooManyOutputs', 'the most is 1');
assert_error(@() outputs_of(3, 'tfq.read_off', {'a'}), 'tfq:read_off:tooManyOutputs', 'the most is 2');
assert_error(@() tfq.read_off('a', 'b'), 'tfq:read_off:tooManyArguments', 'by 1');
end

function test_other_bad_arrays()
[V, F] = unit_cube();
assert_error(@() tfq.compress_rule(V, ones(7, 1), 1), 'tfq:compress_rule:badArgument', '8 rows of X');
assert_error(@() tfq.compress_rule(V, [ones(7, 1); -1], 1), 'tfq:compress_rule:badArgument', '8');
assert_error(@() tfq.status_name([0 0.5]), 'tfq:status_name:badArgument', 'whole number, from 0 up, not 0.5');
assert_error(@() tfq.composite_rule(V, F(:, 1:3), 1), 'tfq:composite_rule:badArgument', 't-by-4');
assert_error(@() tfq.composite_rule(eye(4, 3), repmat(1:4, 2e4, 1), 100), 'tfq:composite_rule:tooLarge', 'the limit');
assert_error(@() tfq.polygon_rule(V, 1), 'tfq:polygon_rule:badArgument', 'm-by-2');
assert_error(@() tfq.contains(V, F, [1; 2; 3]), 'tfq:contains:badArgument', 'P must be');
assert_error(@() tfq.monomial_moments(V, F, 1, [0 0], 1), 'tfq:monomial_moments:badArgument', 'center');
end

function test_the_gateway_survives_nonsense()
% Valid calls, with each argument in turn replaced by each odd value.
[V, F, T] = unit_cube();
[~, ~, G] = cube_mesh(1);
odd = {[], zeros(3, 0), zeros(0, 3, 2), 0, -V, NaN(8, 3), 1e308 * V, intmax('uint64'), ones(6, 4), 1:4, sparse(F), ...
       F + 1i, true, '', repmat('x', 1, 999), ['ab'; 'cd'], {}, {[]}, {{}}, {{[]}}, {{1}}, {{{F}}}, {@sin}, @sin, ...
       struct(), struct('vertices', {}), struct('vertices', @sin, 'faces', 1), struct('nodes', 1), G, ...
       containers.Map(), string('x')};
calls = {3, {'tfq.rule', V, F, 1, 'Seed', 1}; 3, {'tfq.star_rule', V, F, 1}; 3, {'tfq.box_rule', V, F, 1}
         3, {'tfq.composite_rule', V, T, 1}; 4, {'tfq.compress_rule', V, 1:8, 1}; 1, {'tfq.contains', V, F, V}
         3, {'tfq.polygon_rule', V(1:3, 1:2), 1}; 2, {'tfq.monomial_moments', V, F, 1, 0, 1}
         1, {'tfq.plot', V, F}; 4, {'tfq.mesh_rules', V, {F}, 1, 'Cells', 1, 'Kind', 'compact'}
         5, {'tfq.face_rules', V, {F}, 1, 'Faces', 1}; 5, {'tfq.face_rules', G, 1}
         4, {'cubature_polyhedron_free', V, F, 1, 0, 2}; 2, {'cubature_polyhedron_tri', V, 1, T}};
state = [warning('off', 'tfq:mesh_rules:someFailed'), warning('off', 'tfq:face_rules:someFailed')];
restore = onCleanup(@() warning(state));
for call = calls'
    outputs_of(call{1}, 'tfq_gateway', call{2});
    for place = 1:numel(call{2})
        for value = odd
            inputs = call{2};
            inputs(place) = value;
            try
                outputs_of(call{1}, 'tfq_gateway', inputs);
            catch failure
                assert(~isempty(regexp(failure.identifier, '^tfq:\w+:(?!internal|nullPointer|capacity)', 'once')), ...
                       '%s, argument %d: %s', call{2}{1}, place, failure.message);
            end
        end
    end
end
assert_error(@() tfq_gateway(), 'tfq:gateway:badArgument', 'private');
end

function outputs = outputs_of(count, name, inputs)
outputs = cell(1, count);
[outputs{:}] = feval(name, inputs{:});
end
