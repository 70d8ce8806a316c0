# A script that makes SEALED from cargo's ARCHIVE: one object that shows only the exports of SHARED.
# Cargo's own also defines sqrt, cbrt, fmod, complex division and more, which a host would get in place of its C
# library's. NM, LINKER, OBJCOPY and AR name the tools.

if(NOT "${ARCHIVE}" IS_NEWER_THAN "${SEALED}")
  return()
endif()

macro(run)
  execute_process(COMMAND ${ARGV} COMMAND_ERROR_IS_FATAL ANY)
endmacro()

run("${NM}" --dynamic --defined-only "${SHARED}" OUTPUT_VARIABLE symbols)
string(REGEX MATCHALL "boxpack_[a-z0-9_]+" roots "${symbols}")
list(TRANSFORM roots PREPEND --undefined=)
set(object "${SEALED}.o")
run("${LINKER}" -r --gc-sections ${roots} "${ARCHIVE}" -o "${object}")
# Only one family of MPI has the weakened symbols. Were they strong, a program of the other would get a bare
# "undefined reference" in place of the library's message.
run("${OBJCOPY}" --wildcard "--keep-global-symbol=boxpack_*" --strip-unneeded -R .group -R .llvmbc -R .llvmcmd
    -W "ompi_*" -W MPI_UNWEIGHTED -W "MPI_*_f2c" -W "MPI_*_c2f" "${object}")
file(REMOVE "${SEALED}")
run("${AR}" rcsD "${SEALED}" "${object}")
file(REMOVE "${object}")
