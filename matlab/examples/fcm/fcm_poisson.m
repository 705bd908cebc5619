function [u, space] = fcm_poisson(varargin)
%FCM_POISSON  Solve Poisson's equation on a solid by the finite cell method.
%   [U, SPACE] = FCM_POISSON(V, F, N, P, SOURCE, BOUNDARY) solves -laplace(u) = SOURCE in the
%   solid V, F with u = BOUNDARY on its surface. Both are functions of x, y and z. The
%   solid lies in [-1, 1]^3, which is divided into N^3 cells with continuous Q_P elements.
%   A shape from TFQ.LEVEL_SET may take the place of V, F.
%
%   Nitsche's method imposes the boundary values: for all v,
%     (grad u, grad v) - <du/dn, v> - <u - g, dv/dn> + penalty <u - g, v> + ghost(u, v) = (f, v),
%   where ( , ) integrates over the solid and < , > over its surface.
%
%   See also FCM_CONVERGENCE, FCM_ERROR, FCM_GHOST_PENALTY.

    shape = varargin(1:end - 4);
    [n, p, source, boundary] = varargin{end - 3:end};
    space = struct('n', n, 'p', p, 'h', 2 / n, 'planes', linspace(-1, 1, n + 1), 'size', (p * n + 1)^3);
    planes = {space.planes, space.planes, space.planes};
    penalty = 20 * p^2 / space.h;
    ghost = 0.02 / p^4;

    % Products of two functions of Q_p are in Q_2p.
    [X, w, owner, info] = tfq.grid_rules(shape{:}, planes, 2 * p, 'Space', 'tensor');
    [B, Dx, Dy, Dz] = fcm_basis(space, X, owner);
    W = diagonal(w);
    A = Dx' * W * Dx + Dy' * W * Dy + Dz' * W * Dz;
    b = B' * (w .* source(X(:, 1), X(:, 2), X(:, 3)));

    [X, w, N, owner] = tfq.grid_surface_rules(shape{:}, planes, 2 * p, 'Space', 'tensor');
    [B, Dx, Dy, Dz] = fcm_basis(space, X, owner);
    Dn = diagonal(N(:, 1)) * Dx + diagonal(N(:, 2)) * Dy + diagonal(N(:, 3)) * Dz;
    flux = B' * diagonal(w) * Dn;
    A = A - flux - flux' + penalty * B' * diagonal(w) * B;
    b = b + (penalty * B - Dn)' * (w .* boundary(X(:, 1), X(:, 2), X(:, 3)));

    is_active = info.state(:) ~= 0;
    A = A + ghost * fcm_ghost_penalty(space, is_active, info.state(:) == 2);
    used = unique(fcm_unknowns(space, find(is_active)));
    u = zeros(space.size, 1);
    u(used) = (A(used, used) + A(used, used)') / 2 \ b(used);
    space.unknowns = numel(used);
end

function D = diagonal(entries)
    D = spdiags(entries, 0, numel(entries), numel(entries));
end
