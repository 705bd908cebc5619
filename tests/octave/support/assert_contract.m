function assert_contract(X, w, boxes, degree)
% The rule is exact, positive, inside the boxes [low, high], and has at most N nodes.
assert_exact(X, w, boxes, degree);
assert(all(w > 0) && numel(w) <= nchoosek(degree + 3, 3));
inside = false(size(w));
for box = boxes'
    inside = inside | all(X >= box(1:3)' & X <= box(4:6)', 2);
end
assert(all(inside));
end
