/* Commands for the functions that TclOO lacks. Most start with OBJECT CLASS, either of which may be empty. */
#include "common.h"

#include <cloak.h>
#include <stddef.h>

typedef struct {
    Cloak_Object object;
    Cloak_Class cls;
} View;

static int viewOf(Tcl_Interp* interp, Tcl_Obj* const* objv, View* view) {
    Cloak_Object named[2] = {NULL, NULL};
    for (int i = 0; i < 2; ++i) {
        if (!is(objv[i], "") && !(named[i] = Cloak_GetObjectFromObj(interp, objv[i]))) return 0;
    }
    view->object = named[0];
    view->cls = named[1] ? Cloak_GetObjectAsClass(named[1]) : NULL;
    return 1;
}

static Tcl_Obj* nameOf(Tcl_Interp* interp, Cloak_Object object) {
    return orEmpty(object ? Cloak_GetObjectName(interp, object) : NULL);
}

/* get OBJECT CLASS NAME ?KEY? */
static int getVar(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    if (!viewOf(interp, objv, &view)) return TCL_ERROR;
    return answer(interp,
                  Cloak_ObjectGetVar(interp, view.object, view.cls, objv[2], objc > 3 ? objv[3] : NULL));
}

/* set OBJECT CLASS NAME ?KEY? VALUE; the function is given a value that nothing holds. */
static int setVar(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    if (!viewOf(interp, objv, &view)) return TCL_ERROR;
    Tcl_Obj* value = Tcl_DuplicateObj(objv[objc - 1]);
    return answer(
        interp, Cloak_ObjectSetVar(interp, view.object, view.cls, objv[2], objc > 4 ? objv[3] : NULL, value));
}

/* unset OBJECT CLASS NAME ?KEY? */
static int unsetVar(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    if (!viewOf(interp, objv, &view)) return TCL_ERROR;
    return Cloak_ObjectUnsetVar(interp, view.object, view.cls, objv[2], objc > 3 ? objv[3] : NULL);
}

/* varName OBJECT CLASS NAME */
static int varName(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    (void)objc;
    return viewOf(interp, objv, &view)
               ? answer(interp, Cloak_ObjectVarName(interp, view.object, view.cls, objv[2]))
               : TCL_ERROR;
}

/* invoke OBJECT CLASS ?METHOD ARG ...? */
static int invoke(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    return viewOf(interp, objv, &view) ? Cloak_ObjectInvoke(interp, view.object, view.cls, objc - 2, objv + 2)
                                       : TCL_ERROR;
}

static int checkHook(void* data, Tcl_Interp* interp, Cloak_Class caller, Cloak_Object object, Tcl_Obj* name) {
    Tcl_Obj* words[] = {nameOf(interp, caller ? Cloak_GetClassAsObject(caller) : NULL),
                        nameOf(interp, object), name};
    return tell(data, "check", 3, words);
}

/* registerVariable OBJECT CLASS NAME ?PREFIX? ?TARGET?; with no PREFIX there is no check. */
static int registerVariable(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    if (!viewOf(interp, objv, &view)) return TCL_ERROR;
    if (objc == 3)
        return Cloak_RegisterVariable(interp, view.object, view.cls, objv[2], NULL, NULL, NULL, NULL);
    Tcl_Obj* target = objc > 4 ? objv[4] : NULL;
    return Cloak_RegisterVariable(interp, view.object, view.cls, objv[2], target, checkHook,
                                  newHook(interp, objv[3]), deleteHook);
}

static int runHook(void* data, Tcl_Interp* interp, Cloak_Object object, Size objc, Tcl_Obj* const* objv) {
    Tcl_Obj* words[] = {nameOf(interp, object), Tcl_NewListObj(objc, objv)};
    return Tcl_NREvalObj(interp, commandFor(data, "call", 2, words), 0);
}

/* registerCommand OBJECT CLASS NAME PREFIX */
static int registerCommand(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    (void)objc;
    if (!viewOf(interp, objv, &view)) return TCL_ERROR;
    return Cloak_RegisterCommand(interp, view.object, view.cls, objv[2], runHook, checkHook,
                                 newHook(interp, objv[3]), deleteHook);
}

/* unregister OBJECT CLASS variable|command NAME */
static int unregister(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    (void)objc;
    if (!viewOf(interp, objv, &view)) return TCL_ERROR;
    return (is(objv[2], "variable") ? Cloak_UnregisterVariable : Cloak_UnregisterCommand)(interp, view.object,
                                                                                          view.cls, objv[3]);
}

/* inFrame OBJECT CLASS SCRIPT */
static int inFrame(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    (void)objc;
    if (!viewOf(interp, objv, &view) || Cloak_PushCallFrameObject(interp, view.object, view.cls) != TCL_OK)
        return TCL_ERROR;
    int status = Tcl_EvalObjEx(interp, objv[2], 0);
    return Cloak_PopCallFrameObject(interp) == TCL_OK ? status : TCL_ERROR;
}

static int popFrame(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    (void)objc, (void)objv;
    return Cloak_PopCallFrameObject(interp);
}

static int frameObject(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    (void)objc, (void)objv;
    return answer(interp, nameOf(interp, Cloak_GetCallFrameObject(interp)));
}

/* Does what its first argument says: facts, next ?ARG ...?, my METHOD ?ARG ...?, or after SCRIPT VARIABLE. */
static int callProbe(void* data, Tcl_Interp* interp, Cloak_ObjectContext context, Size objc,
                     Tcl_Obj* const* objv) {
    Size skip = Cloak_ObjectContextSkippedArgs(context);
    Cloak_Method method = Cloak_ObjectContextMethod(context);
    Cloak_Object object = Cloak_ObjectContextObject(context);
    Cloak_Class cls = Cloak_MethodDeclarerClass(method);
    if (objc == skip) return tell(data, "call", 0, NULL);
    if (is(objv[skip], "next")) return Cloak_NRObjectContextInvokeNext(interp, context, objc, objv, skip + 1);
    if (is(objv[skip], "my"))
        return Cloak_NRObjectInvoke(interp, object, cls, objc - skip - 1, objv + skip + 1);
    if (is(objv[skip], "after") && objc == skip + 3) {
        if (Tcl_EvalObjEx(interp, objv[skip + 1], 0) != TCL_OK) return TCL_ERROR;
        return answer(interp, Cloak_ObjectGetVar(interp, object, cls, objv[skip + 2], NULL));
    }
    return answer(interp, Tcl_ObjPrintf("protected %d next %d", Cloak_MethodIsProtected(method),
                                        Cloak_ObjectContextHasNext(context)));
}

static const Cloak_MethodType2 probeType = {CLOAK_METHOD_VERSION_2, "probe", callProbe, deleteHook, NULL};
static const Cloak_MethodType2 futureType = {3, "future", callProbe, NULL, NULL};

/* method OBJECT CLASS NAME FLAGS PREFIX. An empty NAME makes an unnamed method; "both" makes one that is
 * installed twice as the constructor and once as the destructor; "future" has a type of an unknown version.
 */
static int method(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    View view;
    int flags = CLOAK_METHOD_PROTECTED;
    (void)objc;
    if (!viewOf(interp, objv, &view)) return TCL_ERROR;
    if (!is(objv[3], "protected") && Tcl_GetIntFromObj(interp, objv[3], &flags) != TCL_OK) return TCL_ERROR;
    Tcl_Obj* name = is(objv[2], "") || is(objv[2], "both") ? NULL : objv[2];
    const Cloak_MethodType2* type = is(objv[2], "future") ? &futureType : &probeType;
    Hook* hook = type == &probeType ? newHook(interp, objv[4]) : NULL;
    Cloak_Method made = view.cls ? Cloak_NewMethod2(interp, view.cls, name, flags, type, hook)
                                 : Cloak_NewInstanceMethod2(interp, view.object, name, flags, type, hook);
    if (made && is(objv[2], "both")) {
        Cloak_ClassSetConstructor(interp, view.cls, made);
        Cloak_ClassSetConstructor(interp, view.cls, made);
        Cloak_ClassSetDestructor(interp, view.cls, made);
    }
    return made ? TCL_OK : TCL_ERROR;
}

/* The table as the headers have it: a list of each slot's position, name and C type. */
static int slots(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Obj* list = Tcl_NewObj();
    (void)objc, (void)objv;
#define FUNCTION(type, name, parameters, arguments)                                                          \
    Tcl_ListObjAppendElement(                                                                                \
        NULL, list,                                                                                          \
        Tcl_ObjPrintf("%d %s %s%s", cloakStubsPtr->name ? POSITION(name) : -1, #type, #name, #parameters));
#define PROCEDURE(name, parameters, arguments) FUNCTION(void, name, parameters, arguments)
#define POSITION(name) (int)((offsetof(CloakStubs, name) - 2 * sizeof(int)) / sizeof(void (*)(void)))
    CLOAK_API(FUNCTION, PROCEDURE)
    return answer(interp, list);
}

/* initStubs INTERP VERSION EXACT ?older|foreign?; the last makes INTERP provide cloak with such a table. */
static int initStubs(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    static const CloakStubs older = {.magic = CLOAK_STUBS_MAGIC, .size = sizeof(CloakStubs) - sizeof(void*)};
    static const CloakStubs foreign = {.magic = 1, .size = sizeof(CloakStubs)};
    Tcl_Interp* other = is(objv[0], "") ? interp : Tcl_GetChild(interp, Tcl_GetString(objv[0]));
    if (!other) return TCL_ERROR;
    if (objc > 3) Tcl_PkgProvideEx(other, "cloak", "1.0", is(objv[3], "older") ? &older : &foreign);
    const char* version = Cloak_InitStubs(other, Tcl_GetString(objv[1]), is(objv[2], "1"));
    if (!version) Tcl_TransferResult(other, TCL_ERROR, interp);
    return answer(interp, version ? text(version) : NULL);
}

static const Row rows[] = {
    {"::probe::get", 3, getVar},
    {"::probe::set", 4, setVar},
    {"::probe::unset", 3, unsetVar},
    {"::probe::varName", 3, varName},
    {"::probe::invoke", 2, invoke},
    {"::probe::registerVariable", 3, registerVariable},
    {"::probe::registerCommand", 4, registerCommand},
    {"::probe::unregister", 4, unregister},
    {"::probe::inFrame", 3, inFrame},
    {"::probe::popFrame", 0, popFrame},
    {"::probe::frameObject", 0, frameObject},
    {"::probe::method", 5, method},
    {"::probe::slots", 0, slots},
    {"::probe::initStubs", 3, initStubs},
    {"::probe::liveHooks", 0, liveHooks},
    {NULL, 0, NULL},
};

DLLEXPORT int Probe_Init(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || !Cloak_InitStubs(interp, CLOAK_VERSION, 0))
        return TCL_ERROR;
    return createCommands(interp, rows);
}
