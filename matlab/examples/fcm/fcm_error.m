function l2_error = fcm_error(varargin)
%FCM_ERROR  The L2 error of a solution from FCM_POISSON, over the solid.
%   L2_ERROR = FCM_ERROR(V, F, SPACE, U, EXACT) also takes a level set in the place of V, F.
%
%   See also FCM_POISSON.

    shape = varargin(1:end - 3);
    [space, u, exact] = varargin{end - 2:end};
    % The square of the error begins with terms of total degree 2p + 2.
    [X, w, owner] = tfq.grid_rules(shape{:}, {space.planes, space.planes, space.planes}, 2 * space.p + 2);
    difference = fcm_basis(space, X, owner) * u - exact(X(:, 1), X(:, 2), X(:, 3));
    l2_error = sqrt(w' * difference.^2);
end
