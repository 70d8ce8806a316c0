! Lays out a 12U satellite on all ranks, for short cables and a small moment of inertia about its long axis. Its units
! have their own centres of mass and mounts, the hot ones are kept apart, and constraints limit the products of inertia.
! Lengths are in millimetres and masses in kilograms.
module hardware
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none
  type :: unit
    character(12) :: name
    double precision :: edges(3), mass, center_of_mass(3)
    character(60) :: keys
  end type
  ! In JSON, boxes count from 0.
  type(unit), parameter :: units(*) = [ &
    unit("deck", [220, 220, 4], 0.5d0, [0, 0, 0], '"at": [0, 0, 150]'), &
    unit("thruster", [96, 96, 110], 2.6d0, [0, 0, 14], '"at": [62, 62, 0], "class": "hot"'), &
    unit("telescope", [100, 100, 165], 3.2d0, [6, 0, -22], '"mount": ["z+"], "rotate": "upright"'), &
    unit("battery", [92, 86, 42], 1.3d0, [-7, 4, 0], '"mount": [[0, "z+"], [0, "z-"]], "rotate": "upright"'), &
    unit("computer", [96, 90, 20], 0.3d0, [9, -5, -2], '"mount": [[0, "z+"], [0, "z-"]], "rotate": "upright"'), &
    unit("converter", [96, 90, 26], 0.5d0, [-12, 8, -3], '"mount": [[0, "z+"]], "rotate": "upright", "class": "hot"'), &
    unit("wheels", [76, 76, 56], 1.1d0, [5, 5, -6], '"mount": [[0, "z+"], "z-"], "rotate": "upright"'), &
    unit("transmitter", [24, 66, 90], 0.4d0, [4, 0, 10], '"mount": ["x+"], "class": "hot"'), &
    unit("star tracker", [50, 88, 54], 0.4d0, [0, 17, 0], '"mount": ["y-"]')]
  integer, parameter :: n = size(units)
  ! A link's weight is the number of its cables.
  character(*), parameter :: bus = '"objective": "cost", "containers": [[220, 220, 330]], "gap": 3, &
    &"balance": {"tolerance": [1, 1, 10]}, "apart": [["hot", "hot", 40]], &
    &"links": [[5, 3, 4], [5, 1, 2], [5, 4, 1], [5, 6, 2], [5, 7, 2], [4, 2, 3], [4, 6, 1], [4, 7, 2], [4, 8, 2]]'
  ! The greatest product of inertia, in kg mm^2, and the cable that is worth 1 kg mm^2 of the moment.
  double precision, parameter :: most_product = 200, cable_per_moment = 0.01d0
contains
  ! Constraint k is on the product of axis k and the next. A unit's own inertia is taken as that of a solid box.
  integer function inertia(centers, sizes, turns, f, g, c, cg)
    double precision, intent(in) :: centers(:, :), sizes(:, :)
    integer(c_int), intent(in) :: turns(:, :)
    double precision, intent(out) :: f, c(:)
    double precision, intent(inout) :: g(:, :), cg(:, :, :)
    double precision :: masses(n), arms(3, n), own(3), total
    integer :: i, k, next
    masses = units%mass
    ! Each unit's centre of mass, from that of the satellite.
    do i = 1, n
      own = units(i)%center_of_mass
      arms(:, i) = centers(:, i) + sign(1_c_int, turns(:, i))*own(abs(turns(:, i)))
    end do
    arms = arms - spread(matmul(arms, masses)/sum(masses), 2, n)
    f = cable_per_moment*sum(masses*sum(arms(:2, :)**2 + sizes(:2, :)**2/12, 1))
    g(:2, :) = 2*cable_per_moment*spread(masses, 1, 2)*arms(:2, :)
    do k = 1, 3
      next = mod(k, 3) + 1
      total = sum(masses*arms(k, :)*arms(next, :))
      c(k) = abs(total) - most_product
      cg(k, :, k) = sign(masses, total)*arms(next, :)
      cg(next, :, k) = sign(masses, total)*arms(k, :)
    end do
    inertia = 0
  end function

  function problem_file() result(json)
    character(:), allocatable :: json
    character(*), parameter :: three = '"[", 2(g0, ","), g0, "], "'
    character(400) :: box
    integer :: i
    json = '{'//bus//', "boxes": ['
    do i = 1, n
      write (box, '(3a, '//three//', a, '//three//', a, g0, 3a)') '{"name": "', trim(units(i)%name), '", "size": ', &
        units(i)%edges, '"center_of_mass": ', units(i)%center_of_mass, '"weight": ', units(i)%mass, ', ', &
        trim(units(i)%keys), '}'
      json = json//trim(box)//merge(', ', ']}', i < n)
    end do
  end function
end module

program satellite
  use mpi_f08
  use boxpack
  use hardware
  implicit none
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: result
  type(boxpack_verify_report) :: report
  double precision :: sides(3, 1), centers(3, n), sizes(3, n), score, cost, c(3), g(3, n) = 0, cg(3, n, 3) = 0
  integer(c_int) :: turns(3, n)
  integer :: rank, i

  call MPI_Init()
  call boxpack_problem_parse(problem_file(), problem)
  call boxpack_options_create(options)
  call boxpack_options_set_max_starts(options, 60)
  call boxpack_arrange_constrained(MPI_COMM_WORLD, problem, 3, inertia, options, result)

  score = boxpack_result_score(result)
  call boxpack_result_sides(result, sides(:, 1))
  call boxpack_result_centers(result, centers)
  call boxpack_result_sizes(result, sizes)
  call boxpack_result_turns(result, turns)
  call boxpack_verify_in_containers(problem, [1], sides, [(1, i=1, n)], centers, report, sizes, turns=turns)
  call boxpack_result_free(result)
  call boxpack_options_free(options)
  call boxpack_problem_free(problem)

  if (inertia(centers, sizes, turns, cost, g, c, cg) /= 0) error stop "the layout has no cost"
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  if (rank == 0) then
    print "('cables: ', f0.1, ' mm', /, 'moment: ', f0.1, ' kg mm^2')", score - cost, cost/cable_per_moment
    print "('products:', 3(1x, f0.1), ' kg mm^2')", c + most_product
    print "(a12, a12, a20)", "unit", "centre", "turn"
    print "(a12, 3f8.1, 3i4)", (trim(units(i)%name), centers(:, i), turns(:, i), i=1, n)
  end if
  call MPI_Finalize()
  if (report%valid == 0 .or. any(c > 0)) error stop "the layout is not valid"
  if (score > 3600) error stop "the layout is not as good as it should be"
end program
