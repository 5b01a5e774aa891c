// Files: LoadGraph, ReadNodeSet, ReadNodeTable, OutputFile, WriteGraph and
// WriteOutput. Link lockstep::io.
#pragma once

#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/node_table.h>
#include <lockstep/engine/io/write.h>
