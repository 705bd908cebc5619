function tests = test_mending()
% What a call says when it has mended a solid, or assumed something of it.
tests = localfunctions();
end

function [V, F] = slit_prism()
% A side has a vertex just above the lid's edge, which the lid does not list.
[V, F] = l_prism();
V(13, :) = [0.9, 0, 1.01];
F{3} = [1 2 8 13 7];
end

function test_each_call_warns_and_gives_the_share()
[V, F] = slit_prism();
[~, w, info] = with_warning(@() tfq.rule(V, F, 2), 'tfq:rule:mended', 'a volume or an area in doubt');
assert_close(sum(w), 3);
p = with_warning(@() tfq.validate(V, F), 'tfq:validate:mended', 'Mend');
assert(info.mended > 0 && info.mended < 5e-3 && p.mended == info.mended);
[~, ~] = with_warning(@() tfq.monomial_moments(V, F, 1), 'tfq:monomial_moments:mended', 'Mend');
assert_error(@() tfq.rule(V, F, 2, 'Mend', 0), 'tfq:rule:openSurface', 'mend');
end

function test_a_mesh_warns_once()
[V, F] = slit_prism(); %#ok<ASGLU>
for call = {'mesh_rules(V, {F, F, F}, 2)', 'mesh_geometry(V, {F})', 'grid_rules(V, F, {0:2, 0:2, 0:1}, 1)'}
    printed = evalc(['result = tfq.' call{1} ';']);
    assert(numel(strfind(printed, 'were mended')) == 1, '%s', call{1});
end
end

function test_each_call_warns_of_an_assumed_cavity()
[B, Q] = unit_cube();
signs = tfq.face_signs(B, {Q});
Q(signs{1} < 0, :) = fliplr(Q(signs{1} < 0, :));
V = [2 * B; B + 0.5];
F = [Q; Q + 8];
[X, w, info] = with_warning(@() tfq.compact_rule(V, F, 1), 'tfq:compact_rule:assumedCavity', 'cavity');
assert(abs(sum(w) - 7) < 1e-13 && info.assumed_cavities == 1);
grid = {0:2, 0:2, 0:2};
calls = {'rule', {V, F, 1}; 'dense_rule', {V, F, 1}; 'box_rule', {V, F, 1}; 'refit_rule', {V, F, 1, X, w}
         'validate', {V, F}; 'contains', {V, F, X}; 'monomial_moments', {V, F, 1}; 'chebyshev_moments', {V, F, 1}
         'integrate', {@(x, y, z) x, V, F, 1}; 'clip', {V, F, [1 0 0 1]}; 'grid_rules', {V, F, grid, 1}
         'grid_surface_rules', {V, F, grid, 1}; 'mesh_rules', {V, {F}, 1}; 'mesh_geometry', {V, {F}}
         'mesh_moments', {V, {F}, 1}; 'face_signs', {V, {F}}; 'validate', {V, {F}}};
for call = calls'
    [~] = with_warning(@() feval(['tfq.' call{1}], call{2}{:}), ['tfq:' call{1} ':assumedCavity'], 'cavity');
end
lastwarn('');
[~, w, info] = tfq.rule(V, [Q; fliplr(Q) + 8], 1);
assert(abs(sum(w) - 7) < 1e-13 && info.assumed_cavities == 0 && isempty(lastwarn()));
end

function test_a_given_uncertainty_lets_bodies_touch()
[V, F] = unit_cube();
V = [V; V + [1 - pi * 1e-4, 0.3, 0.2]];
assert_error(@() tfq.validate(V, [F; F + 8], 'Uncertainty', 0), 'tfq:validate:selfIntersection', 'face');
p = with_warning(@() tfq.validate(V, [F; F + 8], 'Uncertainty', 1e-3), 'tfq:validate:mended', 'mended');
assert(abs(p.volume - 2) < 1e-3 && p.mended > 0);
end

function test_a_sound_solid_gives_no_warning()
[V, F] = l_prism();
lastwarn('');
[~, ~, info] = tfq.rule(V, F, 2);
assert(info.mended == 0 && isempty(lastwarn()));
end
