function terms = pairwise_sum(terms)
%PAIRWISE_SUM  The sums of a matrix's columns, added in pairs.
%   A running sum of many thousand terms would round more than the rules err.

    while size(terms, 1) > 1
        if mod(size(terms, 1), 2) == 1
            terms(end + 1, :) = 0; %#ok<AGROW>
        end
        terms = terms(1:2:end, :) + terms(2:2:end, :);
    end
end
