function [u, space] = dg_poisson(V, cells, p, source, boundary)
%DG_POISSON  Solve Poisson's equation on convex polyhedra by interior-penalty DG.
%   [U, SPACE] = DG_POISSON(V, CELLS, P, SOURCE, BOUNDARY) solves -laplace(u) = SOURCE,
%   with u = BOUNDARY on the boundary, for a polynomial of degree P >= 1 in each cell.
%   SOURCE and BOUNDARY are functions of the columns x, y, z. DG_BASIS evaluates the
%   solution from its coefficients U.
%
%   The method is the symmetric one. With the jump [v] and the mean normal
%   derivative {dv/dn} on the faces, its bilinear form is
%       sum over cells of the integral of  grad u . grad v
%     + sum over faces of the integral of  penalty [u] [v] - {du/dn} [v] - [u] {dv/dn}.
%
%   Example:
%     [V, cells] = voronoi_mesh(3, 1);
%     exact = @(x, y, z) x.^2 + y .* z;
%     [u, space] = dg_poisson(V, cells, 2, @(x, y, z) -2 + 0 * x, exact);
%     dg_error(V, cells, space, u, exact)
%
%   See also DG_CONVERGENCE, DG_BASIS, DG_ERROR, TFQ.MESH_RULES, TFQ.FACE_RULES.

    % One call gives the rules of all the cells. Node k lies in cell owner(k).
    [X, w, owner] = tfq.mesh_rules(V, cells, 2 * p, 'Progress', false);
    volumes = accumarray(owner, w);
    space.degree = p;
    space.widths = volumes.^(1 / 3);
    space.centroids = (sparse(owner, 1:numel(w), w) * X) ./ volumes;

    [B, Dx, Dy, Dz] = dg_basis(space, X, owner);
    W = diagonal(w);
    A = Dx' * W * Dx + Dy' * W * Dy + Dz' * W * Dz;
    b = B' * (w .* source(X(:, 1), X(:, 2), X(:, 3)));

    % Another gives the rules of all the faces, each face once. The normal at node k
    % leaves cell sides(k, 1) and enters cell sides(k, 2), where 0 is the outside.
    [X, w, normals, face, info] = tfq.face_rules(V, cells, 2 * p, 'Progress', false);
    sides = info.neighbors(face, :);
    [jump, flux, penalty] = face_operators(space, X, normals, sides);
    half = jump' * (diagonal(w .* penalty / 2) * jump - diagonal(w) * flux);
    A = A + half + half';

    % On the boundary the given values stand in for the missing neighbour.
    outward = (sides(:, 2) == 0) - (sides(:, 1) == 0);
    given = outward .* w .* boundary(X(:, 1), X(:, 2), X(:, 3));
    b = b + jump' * (penalty .* given) - flux' * given;

    % Symmetry to the last bit lets the backslash choose Cholesky's method.
    u = ((A + A') / 2) \ b;
end

function [jump, flux, penalty] = face_operators(space, X, normals, sides)
% The matrices that give [u] and {du/dn} at the faces' nodes, and the penalty there.
    share = 1 ./ sum(sides > 0, 2);
    signs = [1, -1];
    jump = sparse(size(X, 1), numel(space.widths) * nchoosek(space.degree + 3, 3));
    flux = jump;
    penalty = zeros(size(share));
    for side = 1:2
        owner = sides(:, side);
        [B, Dx, Dy, Dz] = dg_basis(space, X, owner);
        jump = jump + signs(side) * B;
        flux = flux + diagonal(share .* normals(:, 1)) * Dx + ...
               diagonal(share .* normals(:, 2)) * Dy + diagonal(share .* normals(:, 3)) * Dz;

        % Twice what the trace inequality asks for, on the pyramid from the centroid
        % to the face. The form is then coercive however small the faces are.
        in = owner > 0;
        height = abs(sum((X(in, :) - space.centroids(owner(in), :)) .* normals(in, :), 2));
        penalty(in) = penalty(in) + 2 * space.degree * (space.degree + 2) * share(in).^2 ./ height;
    end
end

function D = diagonal(values)
    D = sparse(1:numel(values), 1:numel(values), values);
end
