function assert_exact(X, w, boxes, degree)
% The rule integrates every monomial of the degree over disjoint boxes [low, high].
exponents = all_exponents(degree);
assert_close(rule_moments(X, w, exponents), box_moments(boxes, exponents));
end
