/* Itk_Init is declared with the rest. */
#include "itcl.h"

#define ITK_VERSION "4.1"
#define ITK_PATCH_LEVEL "4.1.0"
