/* Another name for <smpi/smpi.h>. */

#include "smpi.h"
