function draw_figures(results, output, show_progress)
%DRAW_FIGURES  The experiments' figures, as PNG files with a panel for each domain.
%   They follow the paper's Figures 1 to 6, and a seventh shows the times.

    rules = 1:numel(compared_rules());
    save_figure('domains', @draw_domain);
    save_figure('nodes', @(r) draw_curves(r, r.nodes, 'nodes'), @() draw_key(rules));
    save_figure('polynomials', @(r) draw_trials(r, rules(2:end)), @() draw_key(rules(2:end)));
    integrands = radial_integrands();
    for f = 1:numel(integrands)
        label = sprintf('relative error on %s = %s', integrands(f).name, integrands(f).formula);
        shown = 1:numel(rules) + ~isempty(integrands(f).power);
        save_figure(integrands(f).name, @(r) draw_errors(r, f, shown, label), @() draw_key(shown));
    end
    save_figure('times', @(r) draw_curves(r, r.seconds, 'seconds'), @() draw_key(rules));

    function save_figure(name, draw, varargin)
        show_progress(name);
        save_panels(fullfile(output, [name, '.png']), numel(results), ...
                    @(d) draw(results(d)), varargin{:});
    end
end

function draw_domain(result)
    boundary = tetrahedra_boundary(result.domain.V, result.domain.T);
    draw_solid(result.domain.V, boundary);
    text(0, 1.13, sprintf('%s, %d facets', result.domain.name, size(result.domain.F, 1)), ...
         'HorizontalAlignment', 'center', 'FontSize', 12, 'Interpreter', 'none');
end

function draw_errors(result, f, shown, label)
% The last curve is that of the rule with a source.
    errors = [result.function_errors(:, :, f), result.source_errors(:, f)];
    draw_curves(result, max(errors(:, shown), eps / 2), label);
end

function draw_curves(result, values, label)
% A curve for each rule.
    for q = 1:size(values, 2)
        draw_curve(result.degrees, values(:, q), q);
    end
    label_panel(result, label, values);
end

function draw_trials(result, rules)
% A dot for each random polynomial, and a marker at their logarithmic average.
    errors = max(result.polynomial_errors, eps / 2);
    for q = rules
        degrees = result.degrees(:) + 0.2 * (q - mean(rules));
        trials = errors(:, q, :);
        dots = draw_curve(repmat(degrees, size(trials, 3), 1), trials(:), q);
        set(dots, 'LineStyle', 'none', 'Marker', '.', 'MarkerSize', 2);
        set(draw_curve(degrees, log_average(trials, 3), q), 'LineStyle', 'none');
    end
    label_panel(result, 'relative error on polynomials', [errors(:); 9e-15]);
end

function curve = draw_curve(x, y, rule)
% The paper's blue, brown and yellow, then three colors of our own.
    colors = [0, 114, 189; 200, 80, 25; 230, 165, 20; 110, 45, 150; 0, 150, 110; 0, 0, 0] / 255;
    markers = 'os^xd+';
    curve = line(x, y, 'Color', colors(rule, :), 'Marker', markers(rule), 'MarkerSize', 4, ...
                 'LineWidth', 1.5);
end

function draw_key(shown)
% One key for all the panels, which LEGEND cannot place reliably without a display.
    rules = compared_rules();
    names = [{rules.name}, {'with source'}];
    for k = 1:numel(shown)
        x = (k - 0.8) / numel(shown);
        draw_curve(x + [0, 0.03], [0.5, 0.5], shown(k));
        text(x + 0.045, 0.5, regexprep(names{shown(k)}, '_(\w+)', '_{$1}'), 'FontSize', 11);
    end
end

function label_panel(result, label, values)
    decades = floor(log10(min(values(:)))):floor(log10(max(values(:)))) + 1;
    ticks = decades(1:ceil(numel(decades) / 8):end);
    set(gca, 'YScale', 'log', 'YLim', 10.^decades([1, end]) .* [0.9, 1.1], ...
        'YTick', 10.^ticks, ...
        'YTickLabel', arrayfun(@(k) sprintf('10^{%d}', k), ticks, 'UniformOutput', false), ...
        'XLim', [min(result.degrees) - 0.5, max(result.degrees) + 0.5], 'XTick', result.degrees, ...
        'Box', 'on', 'YGrid', 'on', 'YMinorGrid', 'off', 'YMinorTick', 'off');
    title(result.domain.name, 'Interpreter', 'none');
    xlabel('degree');
    ylabel(label);
end
