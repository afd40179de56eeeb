/* Itk_Init is declared with the rest. */
#include "itcl.h"
