function tests = test_sources()
% The options Source and Power.
tests = localfunctions();
end

function value = corner_potential()
% The integral of 1 / r over the unit cube, from a corner.
value = 1.5 * log(2 + sqrt(3)) - pi / 4;
end

function test_solids_meshes_and_grids()
[V, F] = unit_cube();
source = {'Source', [1; 1; 0], 'Power', -1};
for kind = {'default', 'compact', 'dense'}
    [X, w] = tfq.rule(V, F, 3, source{:}, 'Kind', kind{1});
    assert(numel(w) <= 20 && all(w > 0) && all(tfq.contains(V, F, X)));
    assert_close(sum(w), corner_potential());
    [~, w, ~, ~] = tfq.mesh_rules(V, {F}, 3, source{:}, 'Kind', kind{1});
    assert_close(sum(w), corner_potential());
    [~, w, ~, ~] = tfq.grid_rules(V, F, {[0 0.7 3], [0 0.5 1], [-1 0.3 0.6 2]}, 3, source{:}, 'Kind', kind{1});
    assert_close(sum(w), corner_potential());
end
assert_close(tfq.monomial_moments(V, F, 0, source{:}), corner_potential());
end

function test_integrate_and_its_estimate()
[V, F] = unit_cube();
for shape = {{V, F}, {V, {F}}}
    [I, estimate] = tfq.integrate(@(x, y, z) [x.^2 + y.^2 + z.^2, x - y], shape{1}{:}, 2, 'source', [0 0 0], 'power', -2);
    assert_close(I, [1, 0]);
    assert(all(estimate < 1e-13));
end
end

function test_polygons_and_faces()
[~, w] = tfq.polygon_rule([0 0; 1 0; 1 1; 0 1], 4, 'Source', [1 0], 'Power', -1);
assert_close(sum(w), 2 * asinh(1));
[V, F] = unit_cube();
% Each face subtends a sixth of the sphere at the centre, from which it is 1/2 away.
[~, w, ~, face, ~] = tfq.face_rules(V, {F}, 2, 'Source', [0.5 0.5 0.5], 'Power', -3);
assert_close(accumarray(face, w) / 2, repmat(4 * pi / 6, 6, 1));
end

function test_refusals()
[V, F] = unit_cube();
refused = @(pattern, varargin) assert_error(@() tfq.rule(V, F, 2, varargin{:}), 'tfq:rule:badOption', pattern);
refused('go together', 'Source', [0 0 0]);
refused('go together', 'Power', -1);
refused('three finite coordinates', 'Source', [0 0], 'Power', -1);
refused('finite', 'Source', [0 0 NaN], 'Power', -1);
refused('one point', 'Source', eye(3), 'Power', -1);
refused('cannot be integrated', 'Source', [0 0 0], 'Power', -3);
source = {'Source', [0 0 0], 'Power', -1};
assert_error(@() tfq.star_rule(V, F, 2, source{:}), 'tfq:star_rule:badOption', 'source');
assert_error(@() tfq.mesh_geometry(V, {F}, source{:}), 'tfq:mesh_geometry:badOption', 'source');
assert_error(@() tfq.polygon_rule([0 0; 1 0; 0 1], 2, 'Curves', {[1 0 1; 1 1 1; 0 1 1]}, source{:}), ...
             'tfq:polygon_rule:badOption', 'curved');
curved = tfq.mesh_from_cells([0 0; 1 0; 0 1; 0.5 0; 0.6 0.6; 0 0.5], 1:6, 'Order', 2);
assert_error(@() tfq.mesh_rules(curved, 2, source{:}), 'tfq:mesh_rules:badOption', 'curved');
end
