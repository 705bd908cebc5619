function check_paper()
%CHECK_PAPER  Test the paper's experiments: the references, a quick run, and a folder of domains.

    folder = tempname();
    mkdir(folder);
    remover = onCleanup(@() remove_folder(folder));
    check_references();
    check_domains();
    check_quick_run(folder);
    check_copied_tables(folder);
    check_folder_of_domains(folder);
    fprintf('The paper''s experiments passed.\n');
end

function [V, T] = unit_cube()
    [x, y, z] = ndgrid(0:1);
    V = [x(:), y(:), z(:)];
    T = [1, 2, 4, 8; 1, 2, 6, 8; 1, 3, 4, 8; 1, 3, 7, 8; 1, 5, 6, 8; 1, 5, 7, 8];
end

function check_references()
    [V, T] = unit_cube();
    F = tetrahedra_boundary(V, T);
    integrands = radial_integrands();
    agrees = @(P0, f, exact) abs(cone_reference(V, F, P0, f) - exact) < 1e-14 * exact;

    % The Gaussian separates. P0 is inside, close to a face, on an edge, and outside.
    for P0 = [0.3, 0.4, 0.6; 0.3, 0.4, 0.99; 0, 0, 0.5; 1.4, -0.2, 0.5]'
        assert(agrees(P0', integrands(1), prod(sqrt(pi) / 2 * (erf(1 - P0) + erf(P0)))));
    end

    % The mean distance from a corner has a closed form, and that from the center is half of it.
    from_corner = sqrt(3) / 4 + log(2 + sqrt(3)) / 2 - pi / 24;
    assert(agrees([0, 0, 0], integrands(3), from_corner));
    assert(agrees([0.5, 0.5, 0.5], integrands(3), from_corner / 2));

    % Away from P0 all three are smooth, so that a rule of high degree has converged.
    [X, w] = tfq.composite_rule(V, T, 30);
    P0 = [2, -1, 0.5];
    for f = integrands
        assert(agrees(P0, f, pairwise_sum(w .* f.value(sqrt(sum((X - P0).^2, 2))))));
    end
end

function check_domains()
% Nonconvex, a sphere of 760 facets, and with a hole; each is filled by its tetrahedra.
    domains = default_domains();
    euler = arrayfun(@(d) numel(unique(d.F)) - size(d.F, 1) / 2, domains);
    assert(isequal(euler, [2, 2, 0]) && size(domains(2).F, 1) == 760);
    for d = 1:3
        domain = domains(d);
        solid = tfq.validate(domain.V, domain.F);
        [~, volume] = tetrahedra_boundary(domain.V, domain.T);
        [~, hull] = convhulln(domain.V);
        assert(abs(volume - solid.volume) < 1e-13 * volume);
        assert((volume > 0.99 * hull) == (d == 2));
        assert(tfq.contains(domain.V, domain.F, domain.P0));
    end
end

function check_quick_run(folder)
    degrees = [1, 2, 4, 6];
    N = (degrees' + 1) .* (degrees' + 2) .* (degrees' + 3) / 6;
    for result = paper_experiments(folder, '', degrees)
        assert(all(result.reference_changes < 1e-14));
        assert(max(result.polynomial_errors(:)) < 1e-14);
        assert(all(all(result.source_errors(:, 2:3) < 1e-14)));
        assert(all(all(result.nodes(:, 2:end) <= N)) && result.nodes(end, end) < N(end) / 2);
        assert(all(abs(result.halton_points(2:end)' ./ (8 * N(2:end)) - 1) < 0.2));

        % Every rule converges, and Q_TF errs about as much as Q_TC.
        assert(all(all(squeeze(result.function_errors(end, :, :)) < [1e-3, 1e-2, 2e-2])));
        averages = log_average(log_average(result.function_errors, 1), 3);
        assert(all(abs(log10(averages(3:4) / averages(2))) < 1));
    end
    for name = {'domains', 'nodes', 'polynomials', 'f1', 'f2', 'f3', 'times'}
        check_picture(fullfile(folder, [name{1}, '.png']));
    end
    rule_picture(fullfile(folder, 'rule.png'));
    check_picture(fullfile(folder, 'rule.png'));
end

function check_picture(file)
    pixels = imread(file);
    assert(mean(pixels(:) ~= pixels(1)) > 0.02, '%s is blank.', file);
end

function check_copied_tables(folder)
    page = fullfile(folder, 'page.md');
    write_text(page, sprintf('before\n<!-- table domains -->\nstale\n<!-- end -->\nafter\n'));
    copy_tables(fullfile(folder, 'tables.md'), page);
    lines = strsplit(fileread(page), newline());
    assert(isequal(lines([1, 8, 9]), {'before', '<!-- end -->', 'after'}));
    assert(strncmp(lines{6}, '| sphere | 760 | 760 |', 22));
end

function check_folder_of_domains(folder)
    check_refusal(folder, 'tfq:paper:noDomains');
    [V, T] = unit_cube();
    squares = [0, 1, 3, 2; 4, 5, 7, 6; 0, 1, 5, 4; 2, 3, 7, 6; 0, 2, 6, 4; 1, 3, 7, 5];
    off = [sprintf('OFF\n8 6 0\n'), sprintf('%d %d %d\n', V' + 1), ...
           sprintf('4 %d %d %d %d\n', squares')];
    write_text(fullfile(folder, 'cube.off'), off);
    check_refusal(folder, 'tfq:paper:badTetrahedra');

    write_tetrahedra = @(T) write_text(fullfile(folder, 'cube.tets'), sprintf('%d %d %d %d\n', T'));
    for wrong = {T, T(2:end, :) - 1, [0, 1, 2]}
        write_tetrahedra(wrong{1});
        check_refusal(folder, 'tfq:paper:badTetrahedra');
    end

    write_tetrahedra(T - 1);
    result = measure_domain(read_domains(folder), 3, @(degree) []);
    assert(isequal(result.domain.P0, [1.5, 1.5, 1.5]));
    assert(max(result.polynomial_errors(:)) < 1e-14);
end

function check_refusal(folder, identifier)
    seen = 'no error';
    try
        read_domains(folder);
    catch failure
        seen = failure.identifier;
    end
    assert(strcmp(seen, identifier), 'Expected %s, but got %s.', identifier, seen);
end

function remove_folder(folder)
    delete(fullfile(folder, '*'));
    rmdir(folder);
end
