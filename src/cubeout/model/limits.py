"""The stated limits of input. docs/reference/limits.md lists them for users."""

#: The largest size, weight or position. Values and costs may be its cube.
MAX_NUMBER = 10**9
MAX_DECIMALS = 18
#: A position is a sum of sizes, or another program's output, so it may be finer than they are.
MAX_POSITION_DECIMALS = 60
#: Steps of the common grid in the longest size: a sum of a few sizes then fits 64 bits.
MAX_STEPS = 10**18
MAX_QUANTITY = 10_000_000
MAX_BOX_TYPES = 200_000
MAX_CONTAINER_TYPES = 10_000
#: Listing and checking this many takes about a gigabyte.
MAX_PLACEMENTS = 1_000_000
MAX_OBSTACLES = 64
MAX_CONTOUR_POINTS = 64
MAX_ID_LENGTH = 200
#: Room for a plan of MAX_PLACEMENTS, indented by another program.
MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 32
MAX_THREADS = 1024
#: The most bands in a rate, and the most surcharges.
MAX_BANDS = 1_000
