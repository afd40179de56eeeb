/* What the two C extensions share. Their callbacks run Tcl command prefixes, so the tests say what happens
 * inside them, and the commands that wrap the functions under test each sit in one row of a table. */
#ifndef CAPI_TEST_COMMON_H
#define CAPI_TEST_COMMON_H

#include <stdlib.h>
#include <string.h>
#include <tcl.h>

#if TCL_MAJOR_VERSION < 9
typedef int Size;
#else
typedef Tcl_Size Size;
#endif

/* Client data: a command prefix, which is told of each event. */
typedef struct {
    Tcl_Interp* interp;
    Tcl_Obj* prefix;
} Hook;

/* In the whole process, so that it can be seen after an interpreter has gone. */
static int hooksAlive;

/* From malloc, where a sanitizer can see a second delete. */
static inline Hook* newHook(Tcl_Interp* interp, Tcl_Obj* prefix) {
    Hook* hook = malloc(sizeof(Hook));
    if (!hook) abort();
    ++hooksAlive;
    hook->interp = interp;
    hook->prefix = prefix;
    Tcl_IncrRefCount(prefix);
    return hook;
}

static inline Tcl_Obj* text(const char* chars) { return Tcl_NewStringObj(chars, -1); }
static inline Tcl_Obj* orEmpty(Tcl_Obj* value) { return value ? value : Tcl_NewObj(); }
static inline int is(Tcl_Obj* word, const char* chars) { return strcmp(Tcl_GetString(word), chars) == 0; }
static inline const char* charsOrNull(Tcl_Obj* word) { return is(word, "") ? NULL : Tcl_GetString(word); }

static inline Tcl_Obj* commandFor(const Hook* hook, const char* event, Size objc, Tcl_Obj* const* objv) {
    Tcl_Obj* command = Tcl_DuplicateObj(hook->prefix);
    Tcl_ListObjAppendElement(NULL, command, text(event));
    for (Size i = 0; i < objc; ++i) Tcl_ListObjAppendElement(NULL, command, objv[i]);
    return command;
}

static inline int tell(const Hook* hook, const char* event, Size objc, Tcl_Obj* const* objv) {
    return Tcl_EvalObjEx(hook->interp, commandFor(hook, event, objc, objv), 0);
}

static inline void deleteHook(void* data) {
    Hook* hook = data;
    --hooksAlive;
    if (!Tcl_InterpDeleted(hook->interp)) tell(hook, "delete", 0, NULL);
    Tcl_DecrRefCount(hook->prefix);
    free(hook);
}

static inline int answer(Tcl_Interp* interp, Tcl_Obj* value) {
    if (value) Tcl_SetObjResult(interp, value);
    return value ? TCL_OK : TCL_ERROR;
}

static inline int answerNumber(Tcl_Interp* interp, Tcl_WideInt number) {
    return answer(interp, Tcl_NewWideIntObj(number));
}

static inline int liveHooks(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    (void)objc, (void)objv;
    return answerNumber(interp, hooksAlive);
}

typedef struct {
    const char* name;
    int least;
    int (*run)(Tcl_Interp*, Size, Tcl_Obj* const*);
} Row;

static inline int runRow(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    const Row* row = data;
    if (objc > row->least) return row->run(interp, objc - 1, objv + 1);
    Tcl_WrongNumArgs(interp, 1, objv, "arg ...");
    return TCL_ERROR;
}

static inline int createCommands(Tcl_Interp* interp, const Row* rows) {
    for (; rows->name; ++rows) Tcl_CreateObjCommand(interp, rows->name, runRow, (void*)rows, NULL);
    return TCL_OK;
}

#endif
