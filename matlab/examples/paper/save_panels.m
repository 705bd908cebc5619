function save_panels(file, count, draw_panel, draw_key)
%SAVE_PANELS  Write a PNG file of COUNT panels in a row, each drawn by DRAW_PANEL(k).
%   SAVE_PANELS(FILE, COUNT, DRAW_PANEL, DRAW_KEY) leaves room for the axes' labels, and
%   has DRAW_KEY() fill a strip below the panels. No display is needed.

    warnings = warning('off', 'Octave:gnuplot-graphics');
    window = figure('Visible', 'off', 'PaperUnits', 'points', ...
                    'PaperPosition', [0, 0, 400 * max(count, 2), 400]);
    warning(warnings);
    closer = onCleanup(@() close(window));

    margins = [0.02, 0.02, 0.96, 0.87];
    if nargin > 3
        margins = [0.19, 0.22, 0.78, 0.69];
        axes('Position', [0.04, 0.01, 0.92, 0.08], 'XLim', [0, 1], 'YLim', [0, 1], ...
             'Visible', 'off');
        draw_key();
    end
    for k = 1:count
        axes('Position', (margins + [k - 1, 0, 0, 0]) ./ [count, 1, count, 1], 'FontSize', 10);
        draw_panel(k);
    end

    device = '-dpng';
    if exist('OCTAVE_VERSION', 'builtin') && strcmp(graphics_toolkit(window), 'gnuplot')
        device = '-dpngcairo';
    end
    print(window, file, device);
end
