function moments = box_moments(boxes, exponents)
% The integrals of the monomials with those rows of exponents, over disjoint boxes [low, high].
moments = 0;
for box = boxes'
    moments = moments + prod((box(4:6)' .^ (exponents + 1) - box(1:3)' .^ (exponents + 1)) ./ (exponents + 1), 2);
end
end
