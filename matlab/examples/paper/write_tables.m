function write_tables(results, file)
%WRITE_TABLES  The experiments' tables, as Markdown.
%   Each stands between the comments <!-- table NAME --> and <!-- end -->, by which
%   COPY_TABLES finds its place in docs/reference/paper.md.

    rules = compared_rules();
    names = {rules.name};
    integrands = radial_integrands();
    by_degree = [{'Degree'}, texts('%d', results(1).degrees)];
    make = @(name, title, header, rows_of) markdown_table(name, title, header, results, rows_of);

    tables = make('domains', 'Domains', {'Facets', 'Tetrahedra', 'Volume', 'P0', 'P0 inside'}, ...
                  @(r) domain_row(r.domain));
    tables = [tables, make('nodes', 'Nodes', by_degree, @(r) [names', texts('%d', r.nodes')])];
    tables = [tables, make('halton', 'Table 2: interior Halton points', by_degree, @halton_rows)];
    tables = [tables, make('polynomials', 'Largest relative error on the random polynomials', ...
                           names(2:end), @polynomial_row)];
    tables = [tables, make('references', 'References', {'Integrand', 'Integral', 'Last change'}, ...
                           @(r) [{integrands.name}', texts('%.15g', r.references'), ...
                                 texts('%.0e', r.reference_changes')])];
    tables = [tables, make('ratios', 'Error over that of Q_TC, averaged over the degrees', ...
                           [{'Integrand'}, names([1, 3:end])], ...
                           @(r) [{integrands.name}', texts('%.2g', ratios_to_compressed(r))])];
    tables = [tables, make('sources', 'Largest relative error with a source', {integrands(2:3).name}, ...
                           @(r) texts('%.1e', max(r.source_errors(:, 2:3), [], 1)))];
    for f = 1:numel(integrands)
        name = integrands(f).name;
        rows_of = @(r) [names', texts('%.1e', r.function_errors(:, :, f)')];
        tables = [tables, make(name, ['Relative error on ', name], by_degree, rows_of)]; %#ok<AGROW>
    end
    tables = [tables, make('times', 'Milliseconds to make a rule', by_degree, ...
                           @(r) [names', texts('%.2f', 1000 * r.seconds')])];
    write_text(file, tables);
end

function row = domain_row(domain)
    solid = tfq.validate(domain.V, domain.F);
    answers = {'no', 'yes'};
    row = [texts('%d', [size(domain.F, 1), size(domain.T, 1)]), texts('%.12g', solid.volume), ...
           {sprintf('(%g, %g, %g)', domain.P0)}, ...
           answers(1 + tfq.contains(domain.V, domain.F, domain.P0))];
end

function rows = halton_rows(result)
    rows = [{'first round'; 'rounds'}, texts('%d', [result.halton_points; result.halton_rounds])];
end

function row = polynomial_row(result)
    row = texts('%.1e', max(max(result.polynomial_errors(:, 2:end, :), [], 3), [], 1));
end

function ratios = ratios_to_compressed(result)
% A row for each integrand, and a column for each rule but Q_TC.
    averages = squeeze(log_average(result.function_errors, 1))';
    ratios = averages(:, [1, 3:end]) ./ averages(:, 2);
end

function markdown = markdown_table(name, title, header, results, rows_of)
% The rows of each domain in turn, with its name in front of the first.
    cells = [{'Domain'}, header; repmat({'---'}, 1, 1 + numel(header))];
    for d = 1:numel(results)
        rows = rows_of(results(d));
        labels = [{results(d).domain.name}; repmat({''}, size(rows, 1) - 1, 1)];
        cells = [cells; labels, rows]; %#ok<AGROW>
    end
    lines = cellfun(@(row) strjoin(row, ' | '), num2cell(cells, 2), 'UniformOutput', false);
    markdown = sprintf('## %s\n\n<!-- table %s -->\n%s<!-- end -->\n\n', ...
                       title, name, sprintf('| %s |\n', lines{:}));
end

function cells = texts(format, values)
    cells = arrayfun(@(value) sprintf(format, value), values, 'UniformOutput', false);
end
