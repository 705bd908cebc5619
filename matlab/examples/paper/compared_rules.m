function rules = compared_rules()
%COMPARED_RULES  The five rules of the experiments.
%   Each has a name, and a function [X, w] = make(domain, degree).

    rules = struct('name', {'Q_T', 'Q_TC', 'Q_TF Halton', 'Q_TF', 'compact'}, ...
                   'make', {@composite, @compressed, @halton, @tetrahedra_free, @compact});
end

function [X, w] = composite(domain, degree)
% A rule on each tetrahedron.
    [X, w] = tfq.composite_rule(domain.V, domain.T, degree);
end

function [X, w] = compressed(domain, degree)
% At most N of that rule's nodes, with new weights.
    [X, w] = composite(domain, degree);
    [X, w] = tfq.compress_rule(X, w, degree);
end

function [X, w] = halton(domain, degree)
% From the faces alone, by the paper's procedure: Halton points in the bounding box.
    [X, w] = tfq.rule(domain.V, domain.F, degree, 'Candidates', 'halton');
end

function [X, w] = tetrahedra_free(domain, degree)
% The same with the default candidates, which lie on chords of the solid.
    [X, w] = tfq.rule(domain.V, domain.F, degree);
end

function [X, w] = compact(domain, degree)
% Fewer nodes still, found by moving them. The paper has no such rule.
    [X, w] = tfq.compact_rule(domain.V, domain.F, degree);
end
