function result = measure_domain(domain, degrees, show_progress)
%MEASURE_DOMAIN  Sizes, errors and times of the COMPARED_RULES on one polyhedron.
%   RESULT = MEASURE_DOMAIN(DOMAIN, DEGREES, SHOW_PROGRESS) calls SHOW_PROGRESS(degree) as
%   it goes. With k for the degree's place in DEGREES and q for the rule, RESULT has
%     nodes(k, q)                  the number of nodes
%     seconds(k, q)                the time to make the rule
%     polynomial_errors(k, q, t)   the relative error on random polynomial t, against Q_T
%     function_errors(k, q, f)     the relative error on f1, f2, f3, against references(f)
%     source_errors(k, f)          that of Q_TF with f in its weights, or NaN if f is no power of r
%     reference_changes(f)         how far that reference has converged
%     halton_points(k)             the interior Halton points of the first round: Table 2
%     halton_rounds(k)             how many rounds were needed
%
%   See also PAPER_EXPERIMENTS, CONE_REFERENCE.

    result = struct('domain', domain, 'degrees', degrees);
    integrands = radial_integrands();
    boundary = tetrahedra_boundary(domain.V, domain.T);
    [result.references, result.reference_changes] = ...
        arrayfun(@(f) cone_reference(domain.V, boundary, domain.P0, f), integrands);

    rules = compared_rules();
    for k = 1:numel(degrees)
        n = degrees(k);
        show_progress(n);
        coefficients = random_coefficients(n);
        for q = 1:numel(rules)
            [X, w, result.seconds(k, q)] = timed(@() rules(q).make(domain, n));
            result.nodes(k, q) = numel(w);

            integrals = pairwise_sum(w .* ([X, ones(size(w))] * coefficients).^n);
            if strcmp(rules(q).name, 'Q_T')
                exact = integrals;
            end
            result.polynomial_errors(k, q, :) = abs(integrals - exact) ./ abs(exact);

            r = sqrt(sum((X - domain.P0).^2, 2));
            integrals = arrayfun(@(f) pairwise_sum(w .* f.value(r)), integrands);
            result.function_errors(k, q, :) = ...
                abs(integrals - result.references) ./ result.references;
        end

        result.source_errors(k, :) = NaN(size(integrands));
        for f = find(~cellfun(@isempty, {integrands.power}))
            [~, w] = tfq.rule(domain.V, domain.F, n, 'Source', domain.P0, 'Power', integrands(f).power);
            result.source_errors(k, f) = abs(pairwise_sum(w) / result.references(f) - 1);
        end

        % The original calling form. Its statistics have a row for each round.
        [~, ~, rounds] = cubature_polyhedron_free(domain.V, domain.F, n, 0, 2);
        result.halton_points(k) = rounds(1, 3);
        result.halton_rounds(k) = size(rounds, 1);
    end
end

function coefficients = random_coefficients(seed)
% Each column is the a, b, c, d of one polynomial (a x + b y + c z + d)^n.
    previous = rng(seed);
    coefficients = rand(4, 100);
    rng(previous);
end

function [X, w, best] = timed(make_rule)
% The shortest of up to 20 calls, or of those that start within a tenth of a second.
    best = Inf;
    all_calls = tic;
    for call = 1:20
        this_call = tic;
        [X, w] = make_rule();
        best = min(best, toc(this_call));
        if toc(all_calls) > 0.1
            break
        end
    end
end
