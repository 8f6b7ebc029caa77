# SPDX-License-Identifier: GPL-3.0-or-later
# Finds GNU Radio and the Python that has it, which is often not the first on PATH.
function(coop_find_python)
    string(REPLACE ":" ";" folders "$ENV{PATH}:/usr/bin:/usr/local/bin")
    foreach(folder IN LISTS folders)
        execute_process(COMMAND ${folder}/python3 -c "from gnuradio import gr"
            RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
        if(NOT failed)
            set(COOP_PYTHON ${folder}/python3 CACHE FILEPATH "The Python that has GNU Radio")
            return()
        endif()
    endforeach()
    message(FATAL_ERROR "No python3 on PATH can import gnuradio. Name one with -DCOOP_PYTHON=.")
endfunction()

if(NOT COOP_PYTHON)
    coop_find_python()
endif()
set(Python3_EXECUTABLE ${COOP_PYTHON})
set(PYTHON_EXECUTABLE ${COOP_PYTHON})
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter Development.Module NumPy)
find_package(pybind11 REQUIRED)
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fec fft filter)
