function results = paper_experiments(output, folder, degrees)
%PAPER_EXPERIMENTS  Repeat section 3 of the TetraFreeQ paper.
%   PAPER_EXPERIMENTS(OUTPUT) compares the rules at degrees 1 to 10 on three polyhedra,
%   and writes figures and tables into the folder OUTPUT.
%
%   PAPER_EXPERIMENTS(OUTPUT, FOLDER) takes the polyhedra from the .off and .tets files of
%   FOLDER, unless that is empty. PAPER_EXPERIMENTS(OUTPUT, FOLDER, DEGREES) chooses the
%   degrees. RESULTS = PAPER_EXPERIMENTS(...) returns what MEASURE_DOMAIN found on each.
%
%   Example:
%     results = paper_experiments(fullfile(tempdir, 'paper'), '', 1:4);
%
%   See also MEASURE_DOMAIN, COMPARED_RULES, DEFAULT_DOMAINS, READ_DOMAINS.

    if nargin < 2 || isempty(folder)
        domains = default_domains();
    else
        domains = read_domains(folder);
    end
    if nargin < 3
        degrees = 1:10;
    end
    if ~isfolder(output)
        mkdir(output);
    end

    results = cell(size(domains));
    for d = 1:numel(domains)
        fprintf('[%d/%d] %s, degree', d, numel(domains), domains(d).name);
        results{d} = measure_domain(domains(d), degrees, @(n) fprintf(' %d', n));
        fprintf('\n');
    end
    results = [results{:}];

    write_tables(results, fullfile(output, 'tables.md'));
    fprintf('Drawing');
    draw_figures(results, output, @(name) fprintf(' %s', name));
    fprintf('\nThe figures and tables.md are in %s\n', output);
end
