function S = fcm_ball()
%FCM_BALL  A ball within [-1, 1]^3, as a level set whose order makes it exact.
%   See also FCM_CONVERGENCE.

    S = tfq.level_set(@(x, y, z) (x - 0.03).^2 + (y + 0.05).^2 + (z - 0.02).^2 - 0.6, 2);
end
