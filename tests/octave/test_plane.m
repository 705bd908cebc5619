function tests = test_plane()
% The functions on solids, in the plane.
tests = localfunctions();
end

function [V, E] = letter_l()
V = [0 0; 2 0; 2 1; 1 1; 1 2; 0 2];
E = [1 2; 3 2; 3 4; 4 5; 6 5; 6 1];
end

function m = moments_of_l(exponents)
m = box_moments([0 0 0 2 1 1; 0 1 0 1 2 1], [exponents, zeros(size(exponents, 1), 1)]);
end

function assert_rule_on_l(X, w, degree)
exponents = tfq.exponents(degree, 'Dimension', 2);
assert(size(X, 2) == 2 && size(exponents, 1) == tfq.space_size(degree, 'Dimension', 2));
assert_close((X(:, 1)' .^ exponents(:, 1) .* X(:, 2)' .^ exponents(:, 2)) * w, moments_of_l(exponents));
end

function test_rules()
[V, E] = letter_l();
for make = {@tfq.rule, @tfq.compact_rule, @tfq.dense_rule, @tfq.star_rule}
    for edges = {E, num2cell(E, 2)}
        [X, w] = make{1}(V, edges{1}, 5);
        assert_rule_on_l(X, w, 5);
        assert(all(w > 0) && all(tfq.contains(V, E, X)));
    end
end
[X, w] = tfq.composite_rule(V, [1 2 3; 1 3 4; 1 4 5; 1 5 6], 7);
assert_rule_on_l(X, w, 7);
assert_close(tfq.integrate(@(x, y) x .* y, V, E, 2), 7 / 4);
end

function test_refitting()
[V, E] = letter_l();
[X, w] = tfq.compact_rule(V .* [1.001 1], E, 4);
[Y, u] = tfq.refit_rule(V, E, 4, X, w);
assert_rule_on_l(Y, u, 4);
[X, w, owner] = tfq.mesh_rules(V .* [1.001 1], {1:6}, 4, 'Kind', 'compact');
[Y, u] = tfq.mesh_refit_rules(V, {1:6}, 4, X, w, owner);
assert_rule_on_l(Y, u, 4);
end

function test_moments_and_questions()
[V, E] = letter_l();
[m, exponents] = tfq.monomial_moments(V, E, 4);
assert_close(m, moments_of_l(exponents));
[m, ~, bounds] = tfq.chebyshev_moments(V, E, 1);
assert_close([m', bounds(:)'], [3, -1 / 2, -1 / 2, 0 2 0 2]);
p = tfq.validate(V, E);
assert_close([p.volume, p.area, p.diameter, p.centroid], [3, 8, sqrt(8), 5 / 6, 5 / 6]);
assert(isequal(tfq.contains(V, E, [0.5 1.5; 1.5 1.5; 1 1]), logical([1; 0; 0])));
assert_error(@() tfq.validate(V, E(1:5, :)), 'tfq:validate:openSurface', '.');
end

function test_clip()
[V, E] = letter_l();
[W, G] = tfq.clip(V, E, [-1 -1 -2]);
p = tfq.validate(W, G);
assert_close([p.volume, p.centroid], [1, 7 / 6, 7 / 6]);
[W, G] = tfq.clip(V, E, [1 0 -1]);
assert(isequal(size(W), size(G), [0 2]) && isempty(tfq.clip(W, G, [1 0 1])));
end
