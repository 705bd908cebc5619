function assert_close(actual, expected)
% The arrays have one shape, and agree to rounding at the scale of the largest expected value.
assert(isequal(size(actual), size(expected)), 'size %s, expected %s', mat2str(size(actual)), mat2str(size(expected)));
difference = abs(actual(:) - expected(:));
assert(all(difference <= 1e-13 * max(abs(expected(:)))), 'off by %g', max(difference));
end
