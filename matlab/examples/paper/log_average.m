function average = log_average(errors, dim)
%LOG_AVERAGE  The geometric mean of relative errors along the dimension DIM.
%   An error of zero has no logarithm, so all below the unit roundoff count as that.

    average = exp(mean(log(max(errors, eps / 2)), dim));
end
