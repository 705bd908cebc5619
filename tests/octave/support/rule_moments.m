function moments = rule_moments(X, w, exponents)
% A rule's sums for the monomials with those rows of exponents.
assert(size(X, 2) == 3 && isequal(size(w), [size(X, 1), 1]));
powers = exponents';
moments = (X(:, 1) .^ powers(1, :) .* X(:, 2) .^ powers(2, :) .* X(:, 3) .^ powers(3, :))' * w;
end
