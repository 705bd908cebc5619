function [errors, orders] = dg_convergence(divisions, degrees)
%DG_CONVERGENCE  Print how fast the DG solver converges on Voronoi meshes.
%   DG_CONVERGENCE solves a Poisson problem with a known solution on meshes of the unit
%   cube with 2^3, 4^3 and 8^3 cells, at degrees 1, 2 and 3.
%
%   [ERRORS, ORDERS] = DG_CONVERGENCE(DIVISIONS, DEGREES) uses DIVISIONS(m)^3 cells.
%   ERRORS(m, k) is the L2 error at DEGREES(k), and ORDERS(m, k) the order seen from
%   mesh m - 1 to mesh m, which should be near DEGREES(k) + 1.
%
%   See also DG_POISSON, VORONOI_MESH.

    if nargin < 1
        divisions = [2, 4, 8];
    end
    if nargin < 2
        degrees = 1:3;
    end
    exact = @(x, y, z) exp(x) .* sin(2 * y) .* cos(z);
    source = @(x, y, z) 4 * exact(x, y, z);

    errors = zeros(numel(divisions), numel(degrees));
    orders = NaN(size(errors));
    fprintf('%6s %3s %9s %10s %6s\n', 'cells', 'p', 'unknowns', 'L2 error', 'order');
    for m = 1:numel(divisions)
        [V, cells] = voronoi_mesh(divisions(m), 1);
        for k = 1:numel(degrees)
            [u, space] = dg_poisson(V, cells, degrees(k), source, exact);
            errors(m, k) = dg_error(V, cells, space, u, exact);
            fprintf('%6d %3d %9d %10.2e', numel(cells), degrees(k), numel(u), errors(m, k));
            if m > 1
                refinement = divisions(m) / divisions(m - 1);
                orders(m, k) = log(errors(m - 1, k) / errors(m, k)) / log(refinement);
                fprintf(' %6.2f', orders(m, k));
            end
            fprintf('\n');
        end
    end
end
