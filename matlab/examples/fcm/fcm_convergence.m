function orders = fcm_convergence(divisions, degrees, varargin)
%FCM_CONVERGENCE  Print how fast the finite cell method converges on a nonconvex solid.
%   ORDERS = FCM_CONVERGENCE(DIVISIONS) solves a Poisson problem with a known solution on
%   grids of DIVISIONS(m)^3 cells, by default 4^3, 8^3 and 16^3. ORDERS(m, p) is the order
%   in L2 of Q_p elements from grid m to grid m + 1, which should be near p + 1.
%
%   FCM_CONVERGENCE(DIVISIONS, DEGREES, S) takes these p, and not 1 and 2, and a shape from
%   TFQ.LEVEL_SET.
%
%   See also FCM_POISSON, FCM_SOLID.

    if nargin < 1
        divisions = [4, 8, 16];
    end
    if nargin < 2
        degrees = 1:2;
    end
    shape = varargin;
    if isempty(shape)
        [shape{1:2}] = fcm_solid();
    end
    exact = @(x, y, z) sin(2 * x + 1) .* cos(y) .* exp(z);
    source = @(x, y, z) 4 * exact(x, y, z);

    orders = zeros(numel(divisions) - 1, max(degrees));
    fprintf('%3s %6s %9s %10s %6s\n', 'p', 'grid', 'unknowns', 'L2 error', 'order');
    for p = degrees
        errors = zeros(size(divisions));
        for m = 1:numel(divisions)
            [u, space] = fcm_poisson(shape{:}, divisions(m), p, source, exact);
            errors(m) = fcm_error(shape{:}, space, u, exact);
            order = '';
            if m > 1
                orders(m - 1, p) = log(errors(m - 1) / errors(m)) / log(divisions(m) / divisions(m - 1));
                order = sprintf('%.2f', orders(m - 1, p));
            end
            fprintf('%3d %4d^3 %9d %10.2e %6s\n', p, divisions(m), space.unknowns, errors(m), order);
        end
    end
end
