#pragma once

namespace tutti::cli {

/// The commit that this was built from, with `-dirty` if files differed from it, or `unknown`.
const char* commit();

}  // namespace tutti::cli
