function rule_picture(file)
%RULE_PICTURE  Draw the README's picture: two rules of one degree on a ring.
%
%   See also DRAW_SOLID, TFQ.PLOT.

    domains = default_domains();
    ring = domains(strcmp({domains.name}, 'ring'));
    names = {'tfq.rule', 'tfq.compact_rule'};
    save_panels(file, numel(names), @(k) draw_rule(ring, names{k}, 6));
end

function draw_rule(solid, name, degree)
    [X, w] = feval(name, solid.V, solid.F, degree);
    draw_solid(solid.V, solid.F, X, w);
    text(0, 1, sprintf('%s, degree %d: %d nodes', name, degree, numel(w)), ...
         'HorizontalAlignment', 'center', 'FontSize', 12, 'Interpreter', 'none');
end
