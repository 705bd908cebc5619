function copy_tables(source, page)
%COPY_TABLES  Replace each marked table of the file PAGE by its namesake in the file SOURCE.
%
%   See also WRITE_TABLES.

    pattern = '<!-- table (\w+) -->.*?<!-- end -->';
    [tables, names] = regexp(fileread(source), pattern, 'match', 'tokens');
    [prose, wanted] = regexp(fileread(page), pattern, 'split', 'tokens');
    [known, place] = ismember([wanted{:}], [names{:}]);
    if ~all(known)
        error('tfq:paper:unknownTable', '"%s" marks a table that "%s" lacks.', page, source);
    end
    pieces = [prose; tables(place), {''}];
    write_text(page, [pieces{:}]);
end
