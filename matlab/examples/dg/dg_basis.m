function [B, Dx, Dy, Dz] = dg_basis(space, X, owner)
%DG_BASIS  Values and derivatives of piecewise polynomials at points.
%   [B, DX, DY, DZ] = DG_BASIS(SPACE, X, OWNER) are sparse matrices with a row for
%   each point and a column for each unknown. With the coefficients U, B * U is the
%   polynomial of cell OWNER(k) at X(k, :), and DX * U its derivative in x. A row
%   whose owner is 0, which stands for the outside of the mesh, is zero.
%
%   The basis of a cell is the monomials of (x - centroid) / width, up to SPACE.degree.
%
%   See also DG_POISSON.

    [a, b, c] = ndgrid(0:space.degree);
    kept = a + b + c <= space.degree;
    a = a(kept)';
    b = b(kept)';
    c = c(kept)';

    rows = find(owner > 0);
    owner = owner(rows);
    width = space.widths(owner);
    local = (X(rows, :) - space.centroids(owner, :)) ./ width;
    x = cumprod([ones(size(rows)), repmat(local(:, 1), 1, space.degree)], 2);
    y = cumprod([ones(size(rows)), repmat(local(:, 2), 1, space.degree)], 2);
    z = cumprod([ones(size(rows)), repmat(local(:, 3), 1, space.degree)], 2);

    count = numel(a);
    scatter_rows = @(values) sparse(repmat(rows, 1, count), (owner - 1) * count + (1:count), ...
                                    values, size(X, 1), count * numel(space.widths));
    B = scatter_rows(x(:, a + 1) .* y(:, b + 1) .* z(:, c + 1));
    if nargout > 1
        Dx = scatter_rows(a .* x(:, max(a, 1)) .* y(:, b + 1) .* z(:, c + 1) ./ width);
        Dy = scatter_rows(b .* x(:, a + 1) .* y(:, max(b, 1)) .* z(:, c + 1) ./ width);
        Dz = scatter_rows(c .* x(:, a + 1) .* y(:, b + 1) .* z(:, max(c, 1)) ./ width);
    end
end
