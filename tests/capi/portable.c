/* An extension in TclOO's names only. It is built twice, and OO_HEADER is all that differs. */
#include "common.h"

#include OO_HEADER

/* The TclOO of Tcl 8.6 lacks these, and is only ever timed. */
#if TCL_MAJOR_VERSION < 9 && !defined(CLOAK_H)
#define TCL_OO_METHOD_PUBLIC 1
#else
#define HAS_ALL
#endif

static Tcl_Class classNamed(Tcl_Interp* interp, Tcl_Obj* name) {
    Tcl_Object object = Tcl_GetObjectFromObj(interp, name);
    return object ? Tcl_GetObjectAsClass(object) : NULL;
}

/* Does nothing but answer, for the benchmark. */
static int callConstant(void* data, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                        Tcl_Obj* const* objv) {
    (void)data, (void)context, (void)objc, (void)objv;
    return answerNumber(interp, 1);
}

/* Calls the method that its argument names on its own object, through the object's command. */
static int callBack(void* data, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                    Tcl_Obj* const* objv) {
    Tcl_Obj* words[] = {Tcl_GetObjectName(interp, Tcl_ObjectContextObject(context)), objv[objc - 1]};
    (void)data;
    Tcl_IncrRefCount(words[0]);
    int status = Tcl_EvalObjv(interp, 2, words, 0);
    Tcl_DecrRefCount(words[0]);
    return status;
}

static const Tcl_MethodType constantType = {TCL_OO_METHOD_VERSION_CURRENT, "constant", callConstant, NULL,
                                            NULL};
static const Tcl_MethodType callBackType = {TCL_OO_METHOD_VERSION_CURRENT, "callBack", callBack, NULL, NULL};

/* plainMethods CLASS */
static int plainMethods(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Class cls = classNamed(interp, objv[0]);
    (void)objc;
    if (!cls) return TCL_ERROR;
    Tcl_NewMethod(interp, cls, text("constant"), TCL_OO_METHOD_PUBLIC, &constantType, NULL);
    Tcl_NewMethod(interp, cls, text("callBack"), TCL_OO_METHOD_PUBLIC, &callBackType, NULL);
    return TCL_OK;
}

#ifdef HAS_ALL

static Tcl_Obj* nameOf(Tcl_Interp* interp, Tcl_Object object) {
    return object ? Tcl_GetObjectName(interp, object) : NULL;
}

static Tcl_Obj* classNameOf(Tcl_Interp* interp, Tcl_Class cls) {
    return cls ? nameOf(interp, Tcl_GetClassAsObject(cls)) : NULL;
}

static void put(Tcl_Obj* dict, const char* key, Tcl_Obj* value) {
    Tcl_DictObjPut(NULL, dict, text(key), orEmpty(value));
}

static void putNumber(Tcl_Obj* dict, const char* key, Tcl_WideInt number) {
    put(dict, key, Tcl_NewWideIntObj(number));
}

/* The copy's prefix is what the hook answers; an empty answer makes no copy. */
static int cloneHook(Tcl_Interp* interp, void* original, void** copy) {
    if (tell(original, "clone", 0, NULL) != TCL_OK) return TCL_ERROR;
    Tcl_Obj* prefix = Tcl_GetObjResult(interp);
    *copy = is(prefix, "") ? NULL : newHook(interp, prefix);
    return TCL_OK;
}

static Tcl_MethodCallProc callScript, callNext, callDescribe;
static Tcl_MethodCallProc2 callDescribe2;

static const Tcl_MethodType scriptType = {TCL_OO_METHOD_VERSION_1, "script", callScript, deleteHook,
                                          cloneHook};
static const Tcl_MethodType nextType = {TCL_OO_METHOD_VERSION_1, "next", callNext, deleteHook, cloneHook};
static const Tcl_MethodType describeType = {TCL_OO_METHOD_VERSION_1, "describe", callDescribe, NULL, NULL};
static const Tcl_MethodType2 describeType2 = {TCL_OO_METHOD_VERSION_2, "describe2", callDescribe2, NULL,
                                              NULL};

static int appendDeleted(void* data[], Tcl_Interp* interp, int status) {
    if (status != TCL_OK) return status;
    Tcl_Obj* pair[] = {Tcl_GetObjResult(interp),
                       Tcl_NewWideIntObj(Tcl_ObjectDeleted(Tcl_ObjectContextObject(data[0])) != 0)};
    return answer(interp, Tcl_NewListObj(2, pair));
}

/* Schedules the hook, which may yield, and answers with its result and whether the object has been deleted.
 */
static int callScript(void* data, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                      Tcl_Obj* const* objv) {
    Size skip = Tcl_ObjectContextSkippedArgs(context);
    Tcl_NRAddCallback(interp, appendDeleted, context, NULL, NULL, NULL);
    return Tcl_NREvalObj(interp, commandFor(data, "call", objc - skip, objv + skip), 0);
}

/* Runs the hook and then the next method, whose result it puts in brackets. */
static int callNext(void* data, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                    Tcl_Obj* const* objv) {
    Size skip = Tcl_ObjectContextSkippedArgs(context);
    int status = tell(data, "call", objc - skip, objv + skip);
    if (status == TCL_OK) status = Tcl_ObjectContextInvokeNext(interp, context, objc, objv, skip);
    return status == TCL_OK ? answer(interp, Tcl_ObjPrintf("<%s>", Tcl_GetStringResult(interp))) : status;
}

static char marker;

static Tcl_Obj* describeMethod(Tcl_Interp* interp, Tcl_Method method) {
    Tcl_Obj* facts = Tcl_NewObj();
    void* data = NULL;
    put(facts, "name", Tcl_MethodName(method));
    put(facts, "class", classNameOf(interp, Tcl_MethodDeclarerClass(method)));
    put(facts, "declarer", nameOf(interp, Tcl_MethodDeclarerObject(method)));
    putNumber(facts, "public", Tcl_MethodIsPublic(method));
    putNumber(facts, "private", Tcl_MethodIsPrivate(method));
    putNumber(facts, "type1", Tcl_MethodIsType(method, &describeType, &data));
    putNumber(facts, "type2", Tcl_MethodIsType2(method, &describeType2, &data));
    putNumber(facts, "script", Tcl_MethodIsType(method, &scriptType, NULL));
    putNumber(facts, "data", data == &marker);
    return facts;
}

static int callDescribe2(void* data, Tcl_Interp* interp, Tcl_ObjectContext context, Size objc,
                         Tcl_Obj* const* objv) {
    Tcl_Obj* facts = describeMethod(interp, Tcl_ObjectContextMethod(context));
    put(facts, "object", nameOf(interp, Tcl_ObjectContextObject(context)));
    putNumber(facts, "given", data == &marker);
    putNumber(facts, "skip", Tcl_ObjectContextSkippedArgs(context));
    putNumber(facts, "filtering", Tcl_ObjectContextIsFiltering(context) != 0);
    put(facts, "words", Tcl_NewListObj(objc, objv));
    return answer(interp, facts);
}

static int callDescribe(void* data, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                        Tcl_Obj* const* objv) {
    return callDescribe2(data, interp, context, objc, objv);
}

/* WORDS are TYPE and PREFIX. The method goes in CLS if there is one, and else in OBJECT. */
static Tcl_Method define(Tcl_Interp* interp, Tcl_Object object, Tcl_Class cls, Tcl_Obj* name, int flags,
                         Tcl_Obj* const* words) {
    if (is(words[0], "describe2")) {
        return cls ? Tcl_NewMethod2(interp, cls, name, flags, &describeType2, &marker)
                   : Tcl_NewInstanceMethod2(interp, object, name, flags, &describeType2, &marker);
    }
    const Tcl_MethodType* type = is(words[0], "script") ? &scriptType
                                 : is(words[0], "next") ? &nextType
                                                        : &describeType;
    void* data = type == &describeType ? (void*)&marker : newHook(interp, words[1]);
    return cls ? Tcl_NewMethod(interp, cls, name, flags, type, data)
               : Tcl_NewInstanceMethod(interp, object, name, flags, type, data);
}

/* method class|object TARGET NAME public|unexported|private TYPE PREFIX */
static int method(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Object object = Tcl_GetObjectFromObj(interp, objv[1]);
    (void)objc;
    if (!object) return TCL_ERROR;
    int flags = is(objv[3], "public")    ? TCL_OO_METHOD_PUBLIC
                : is(objv[3], "private") ? TCL_OO_METHOD_PRIVATE
                                         : TCL_OO_METHOD_UNEXPORTED;
    Tcl_Obj* name = text(Tcl_GetString(objv[2]));
    Tcl_IncrRefCount(name);
    Tcl_Method made = define(interp, object, is(objv[0], "class") ? Tcl_GetObjectAsClass(object) : NULL, name,
                             flags, objv + 4);
    Tcl_Obj* facts = made ? describeMethod(interp, made) : NULL;
    if (facts) putNumber(facts, "nameKept", Tcl_IsShared(name));
    Tcl_DecrRefCount(name);
    return answer(interp, facts);
}

/* special CLASS constructor|destructor ?TYPE PREFIX? */
static int special(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Class cls = classNamed(interp, objv[0]);
    if (!cls) return TCL_ERROR;
    Tcl_Method made = objc > 3 ? define(interp, NULL, cls, NULL, TCL_OO_METHOD_PUBLIC, objv + 2) : NULL;
    Tcl_Obj* facts = made ? describeMethod(interp, made) : NULL;
    (is(objv[1], "constructor") ? Tcl_ClassSetConstructor : Tcl_ClassSetDestructor)(interp, cls, made);
    return answer(interp, orEmpty(facts));
}

/* describe OBJECT */
static int describe(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Object object = Tcl_GetObjectFromObj(interp, objv[0]);
    (void)objc;
    if (!object) return TCL_ERROR;
    Tcl_Obj* facts = Tcl_NewObj();
    put(facts, "name", nameOf(interp, object));
    put(facts, "command", text(Tcl_GetCommandName(interp, Tcl_GetObjectCommand(object))));
    put(facts, "namespace", text(Tcl_GetObjectNamespace(object)->fullName));
    put(facts, "asClass", classNameOf(interp, Tcl_GetObjectAsClass(object)));
    put(facts, "class", classNameOf(interp, Tcl_GetClassOfObject(object)));
    put(facts, "className", Tcl_GetObjectClassName(interp, object));
    putNumber(facts, "deleted", Tcl_ObjectDeleted(object) != 0);
    return answer(interp, facts);
}

/* new CLASS NAME NAMESPACE SKIP ?WORD ...?; a SKIP of -1 runs no constructor. */
static int newInstance(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Class cls = classNamed(interp, objv[0]);
    int skip = 0;
    if (!cls || Tcl_GetIntFromObj(interp, objv[3], &skip) != TCL_OK) return TCL_ERROR;
    Tcl_Object made = Tcl_NewObjectInstance(interp, cls, charsOrNull(objv[1]), charsOrNull(objv[2]),
                                            skip < 0 ? -1 : objc - 4, objv + 4, skip);
    return answer(interp, nameOf(interp, made));
}

/* copy OBJECT NAME NAMESPACE */
static int copy(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Object object = Tcl_GetObjectFromObj(interp, objv[0]);
    (void)objc;
    if (!object) return TCL_ERROR;
    return answer(interp, nameOf(interp, Tcl_CopyObjectInstance(interp, object, charsOrNull(objv[1]),
                                                                charsOrNull(objv[2]))));
}

static void keep(void* data) { (void)data; }

static const Tcl_ObjectMetadataType hookType = {TCL_OO_METADATA_VERSION_CURRENT, "hook", deleteHook,
                                                cloneHook};
static const Tcl_ObjectMetadataType markType = {TCL_OO_METADATA_VERSION_CURRENT, "mark", keep, NULL};

/* metadata class|object TARGET hook|mark ?VALUE?; an empty VALUE removes it. */
static int metadata(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Object object = Tcl_GetObjectFromObj(interp, objv[1]);
    if (!object) return TCL_ERROR;
    Tcl_Class cls = is(objv[0], "class") ? Tcl_GetObjectAsClass(object) : NULL;
    const Tcl_ObjectMetadataType* type = is(objv[2], "hook") ? &hookType : &markType;
    if (objc == 3) {
        void* data = cls ? Tcl_ClassGetMetadata(cls, type) : Tcl_ObjectGetMetadata(object, type);
        return answer(interp, !data ? text("") : data == &marker ? text("marked") : ((Hook*)data)->prefix);
    }
    void* data = is(objv[3], "") ? NULL : type == &markType ? (void*)&marker : newHook(interp, objv[3]);
    if (cls) {
        Tcl_ClassSetMetadata(cls, type, data);
    } else {
        Tcl_ObjectSetMetadata(object, type, data);
    }
    return answer(interp, text(""));
}

/* Asks the command ::route, which answers with a name and perhaps a class. */
static int mapName(Tcl_Interp* interp, Tcl_Object object, Tcl_Class* start, Tcl_Obj* name) {
    Tcl_Obj* words[] = {text("::route"), nameOf(interp, object), text(Tcl_GetString(name)),
                        Tcl_NewWideIntObj(*start == NULL && !Tcl_IsShared(name))};
    Tcl_Obj** parts = NULL;
    Size count = 0;
    int status = Tcl_EvalObjEx(interp, Tcl_NewListObj(4, words), 0);
    if (status != TCL_OK) return status;
    Tcl_Obj* reply = Tcl_GetObjResult(interp);
    Tcl_IncrRefCount(reply);
    status = Tcl_ListObjGetElements(interp, reply, &count, &parts);
    if (count > 0) Tcl_SetStringObj(name, Tcl_GetString(parts[0]), -1);
    if (count > 1 && !(*start = classNamed(interp, parts[1]))) status = TCL_ERROR;
    Tcl_DecrRefCount(reply);
    if (status == TCL_OK) Tcl_ResetResult(interp);
    return status;
}

/* mapper OBJECT ?on|off? */
static int mapper(Tcl_Interp* interp, Size objc, Tcl_Obj* const* objv) {
    Tcl_Object object = Tcl_GetObjectFromObj(interp, objv[0]);
    if (!object) return TCL_ERROR;
    if (objc > 1) Tcl_ObjectSetMethodNameMapper(object, is(objv[1], "on") ? mapName : NULL);
    Tcl_ObjectMapMethodNameProc* present = Tcl_ObjectGetMethodNameMapper(object);
    return answer(interp, text(present == mapName ? "on" : present ? "other" : "off"));
}

#endif

static const Row rows[] = {
    {"::c::plainMethods", 1, plainMethods},
#ifdef HAS_ALL
    {"::c::method", 6, method},
    {"::c::special", 2, special},
    {"::c::describe", 1, describe},
    {"::c::new", 4, newInstance},
    {"::c::copy", 3, copy},
    {"::c::metadata", 3, metadata},
    {"::c::mapper", 1, mapper},
    {"::c::liveHooks", 0, liveHooks},
#endif
    {NULL, 0, NULL},
};

DLLEXPORT int Portable_Init(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || !Tcl_OOInitStubs(interp)) return TCL_ERROR;
    return createCommands(interp, rows);
}

#ifdef CLOAK_H
/* For interpreters that keep their own ::oo. */
DLLEXPORT int Portablebare_Init(Tcl_Interp* interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || !Cloak_InitStubs(interp, CLOAK_VERSION, 0))
        return TCL_ERROR;
    return createCommands(interp, rows);
}
#endif
