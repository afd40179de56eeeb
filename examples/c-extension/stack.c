/* A stack whose items live in C, as the class Stack. */
#include <cloak.h>

static void deleteItems(void* items) { Tcl_DecrRefCount((Tcl_Obj*)items); }

static int cloneItems(Tcl_Interp* interp, void* items, void** copy) {
    (void)interp;
    *copy = Tcl_DuplicateObj(items);
    Tcl_IncrRefCount((Tcl_Obj*)*copy);
    return TCL_OK;
}

static const Cloak_ObjectMetadataType itemsType = {CLOAK_METADATA_VERSION_CURRENT, "items", deleteItems,
                                                   cloneItems};

/* Made on first use, so that a subclass need not call a constructor. */
static Tcl_Obj* itemsOf(Cloak_ObjectContext context) {
    Cloak_Object object = Cloak_ObjectContextObject(context);
    Tcl_Obj* items = Cloak_ObjectGetMetadata(object, &itemsType);
    if (!items) {
        items = Tcl_NewObj();
        Tcl_IncrRefCount(items);
        Cloak_ObjectSetMetadata(object, &itemsType, items);
    }
    return items;
}

static int push(void* data, Tcl_Interp* interp, Cloak_ObjectContext context, int objc, Tcl_Obj* const* objv) {
    Cloak_Size skip = Cloak_ObjectContextSkippedArgs(context);
    (void)data;
    if (objc != skip + 1) {
        Tcl_WrongNumArgs(interp, skip, objv, "item");
        return TCL_ERROR;
    }
    return Tcl_ListObjAppendElement(interp, itemsOf(context), objv[skip]);
}

static int pop(void* data, Tcl_Interp* interp, Cloak_ObjectContext context, int objc, Tcl_Obj* const* objv) {
    Cloak_Size skip = Cloak_ObjectContextSkippedArgs(context);
    Cloak_Size count = 0;
    Tcl_Obj** items = NULL;
    (void)data;
    if (objc != skip) {
        Tcl_WrongNumArgs(interp, skip, objv, NULL);
        return TCL_ERROR;
    }
    Tcl_ListObjGetElements(NULL, itemsOf(context), &count, &items);
    if (count == 0) {
        Tcl_SetObjResult(interp, Tcl_NewStringObj("the stack is empty", -1));
        Tcl_SetErrorCode(interp, "STACK", "EMPTY", (char*)NULL);
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, items[count - 1]);
    return Tcl_ListObjReplace(interp, itemsOf(context), count - 1, 1, 0, NULL);
}

static const Cloak_MethodType pushType = {CLOAK_METHOD_VERSION_CURRENT, "push", push, NULL, NULL};
static const Cloak_MethodType popType = {CLOAK_METHOD_VERSION_CURRENT, "pop", pop, NULL, NULL};

DLLEXPORT int Stack_Init(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || !Cloak_InitStubs(interp, "1.0", 0)) return TCL_ERROR;
    if (Tcl_EvalEx(interp, "::cloak::class create ::Stack", -1, 0) != TCL_OK) return TCL_ERROR;
    Cloak_Object object = Cloak_GetObjectFromObj(interp, Tcl_GetObjResult(interp));
    if (!object) return TCL_ERROR;

    Cloak_Class cls = Cloak_GetObjectAsClass(object);
    Cloak_NewMethod(interp, cls, Tcl_NewStringObj("push", -1), CLOAK_METHOD_PUBLIC, &pushType, NULL);
    Cloak_NewMethod(interp, cls, Tcl_NewStringObj("pop", -1), CLOAK_METHOD_PUBLIC, &popType, NULL);
    return Tcl_PkgProvide(interp, "stack", "1.0");
}
