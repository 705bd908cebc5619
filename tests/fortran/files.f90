! Files, in Fortran. They are written beside the program.
include 'support.inc'

program files
    use support
    implicit none
    character(4096) :: stem, solid, grid
    real(dp), allocatable :: vertices(:, :)
    integer, allocatable :: face_offsets(:), face_vertices(:), node_offsets(:)
    type(tfq_mesh) :: mesh, copy
    integer :: unit

    call get_command_argument(0, stem)
    solid = trim(stem)//'.off'
    grid = trim(stem)//'.vtu'
    open (newunit=unit, file=solid, status='replace')
    write (unit, '(a)') 'OFF', '12 8 0'
    write (unit, '(3d24.16)') prism
    write (unit, '(i0, 6i3)') 6, corners(1:6) - 1, 6, corners(7:12) - 1
    write (unit, '("4", 4i3)') corners(13:) - 1
    close (unit)

    call tfq_read_solid(solid, vertices, face_offsets, face_vertices, status, report=report)
    call check('read_solid', status == TFQ_OK .and. all(near(vertices, prism)) .and. all(face_offsets == offsets) &
               .and. all(face_vertices == corners))
    call tfq_read_solid(trim(solid)//' absent', vertices, face_offsets, face_vertices, status, report=report)
    call check_refusal(TFQ_CANNOT_ACCESS_FILE, 'absent')
    call check('a refusal keeps the arrays', all(face_vertices == corners))

    call tfq_mesh_init(mesh, prism, offsets, corners, [1, 9], [1, 2, 3, 4, 5, 6, 7, 8], status)
    block
        type(tfq_field) :: on_cells(1), on_vertices(2), unset(1)
        on_cells(1) = tfq_field('p', [7.0_dp])
        on_vertices(1) = tfq_field('height  ', prism(3, :))
        on_vertices(2) = tfq_field('place', prism)
        call tfq_write_mesh(grid, mesh, status, on_cells, on_vertices, report=report)
        call check('write_mesh', status == TFQ_OK)
        call check('a scalar field', has('"height" format'))
        call check('a vector field', has('"place" NumberOfComponents="3"'))
        call tfq_write_mesh(grid, mesh, status, cell_fields=on_vertices, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'each of 1 cells')
        call tfq_write_mesh(grid, mesh, status, cell_fields=unset, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'field 1 was not made')
    end block

    call tfq_read_mesh(grid, copy, status, report=report)
    call tfq_mesh_rules(copy, 4, nodes, weights, node_offsets, status, report=report)
    call check('read_mesh', xxyz_is(prism_xxyz))
    call tfq_read_mesh(solid, copy, status, report=report)
    call check_refusal(TFQ_BAD_FILE, 'use read_solid')

    block
        integer, allocatable :: labels(:), values(:)
        type(tfq_name), allocatable :: names(:)
        call tfq_read_mesh(grid, copy, status, label_array='p')
        call tfq_mesh_labels(copy, status, cell_labels=labels)
        call check('an array of labels', status == TFQ_OK .and. all(labels == [7]))
        call tfq_mesh_labels(mesh, status, cell_labels=labels, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'not read from a file')

        open (newunit=unit, file=solid, status='replace')
        write (unit, '(a)') '$MeshFormat', '2.2 0 8', '$EndMeshFormat', '$PhysicalNames', '2', '2 5 "base"', &
            '3 9 "mild steel"', '$EndPhysicalNames', '$Nodes', '4', '1 0 0 0', '2 2 0 0', '3 0 3 0', '4 0 0 5', &
            '$EndNodes', '$Elements', '2', '1 2 1 5 1 2 3', '2 4 1 9 1 2 3 4', '$EndElements'
        close (unit)
        call tfq_read_mesh(solid, copy, status)
        call tfq_mesh_labels(copy, status, face_labels=labels, cell_label_values=values, cell_label_names=names)
        call check('groups', all(labels == [0, 0, 0, 5]) .and. all(values == [9]) .and. names(1)%text == 'mild steel')

        open (newunit=unit, file=solid, status='replace')
        write (unit, '(a)') 'v 0 0 0', 'v 1 0 0', 'v 0 1 0', 'f 1 2 3', 'g lid', 'f 3 2 1'
        close (unit)
        call tfq_read_solid(solid, vertices, face_offsets, face_vertices, status, labels=labels, names=names)
        call check('names', all(labels == [1, 2]) .and. len(names(1)%text) == 0 .and. names(2)%text == 'lid')
    end block

    call tfq_write_rule(grid, nodes, weights, status, report=report)
    call check('write_rule', has('Name="weight"'))
    call tfq_write_rule(grid, nodes(:, :2), weights(:1), status, report=report)
    call check_refusal(TFQ_BAD_ARGUMENT, '1 weights for 2 nodes')
    deallocate (vertices, face_offsets, face_vertices, node_offsets)
    call summary()

contains

    logical function has(words)
        character(*), intent(in) :: words
        character(200) :: line
        integer :: stat
        has = .false.
        open (newunit=unit, file=grid, status='old')
        do while (.not. has)
            read (unit, '(a)', iostat=stat) line
            if (stat /= 0) exit
            has = index(line, words) > 0
        end do
        close (unit)
    end function

end program
