function l2_error = dg_error(V, cells, space, u, exact)
%DG_ERROR  The L2 distance between a DG solution and the function EXACT(x, y, z).
%
%   See also DG_POISSON.

    % The error is close to a polynomial of degree p + 1, and it is squared. Positive
    % weights keep the sum from going negative, however small the error is.
    [X, w, owner] = tfq.mesh_rules(V, cells, 2 * space.degree + 2, 'Progress', false);
    difference = dg_basis(space, X, owner) * u - exact(X(:, 1), X(:, 2), X(:, 3));
    l2_error = sqrt(w' * difference.^2);
end
