/* The one list of cloak's C functions, and what is derived from it: the stubs table, and a declaration of
 * each function under its Cloak_ name. Include cloak.h, not this file.
 *
 * A row's position is its slot in the table. Rows are never changed, moved or removed, and a new one goes at
 * the end of CLOAK_OWN_API. */
#ifndef CLOAK_DECLS_H
#define CLOAK_DECLS_H

/* clang-format off */

/* The functions that TclOO has too, under a Tcl_ name. */
#define CLOAK_TCLOO_API(FUNCTION, PROCEDURE) \
    FUNCTION(Cloak_Object, GetObjectFromObj, (Tcl_Interp* interp, Tcl_Obj* name), (interp, name)) \
    FUNCTION(Cloak_Object, GetClassAsObject, (Cloak_Class cls), (cls)) \
    FUNCTION(Cloak_Class, GetObjectAsClass, (Cloak_Object object), (object)) \
    FUNCTION(Cloak_Class, GetClassOfObject, (Cloak_Object object), (object)) \
    FUNCTION(Tcl_Obj*, GetObjectName, (Tcl_Interp* interp, Cloak_Object object), (interp, object)) \
    FUNCTION(Tcl_Obj*, GetObjectClassName, (Tcl_Interp* interp, Cloak_Object object), (interp, object)) \
    FUNCTION(Tcl_Command, GetObjectCommand, (Cloak_Object object), (object)) \
    FUNCTION(Tcl_Namespace*, GetObjectNamespace, (Cloak_Object object), (object)) \
    FUNCTION(Cloak_Object, NewObjectInstance, \
        (Tcl_Interp* interp, Cloak_Class cls, const char* name, const char* nsName, Cloak_Size objc, \
         Tcl_Obj* const* objv, Cloak_Size skip), \
        (interp, cls, name, nsName, objc, objv, skip)) \
    FUNCTION(Cloak_Object, CopyObjectInstance, \
        (Tcl_Interp* interp, Cloak_Object object, const char* name, const char* nsName), \
        (interp, object, name, nsName)) \
    FUNCTION(int, ObjectDeleted, (Cloak_Object object), (object)) \
    FUNCTION(void*, ObjectGetMetadata, \
        (Cloak_Object object, const Cloak_ObjectMetadataType* type), (object, type)) \
    PROCEDURE(ObjectSetMetadata, \
        (Cloak_Object object, const Cloak_ObjectMetadataType* type, void* metadata), \
        (object, type, metadata)) \
    FUNCTION(void*, ClassGetMetadata, (Cloak_Class cls, const Cloak_ObjectMetadataType* type), (cls, type)) \
    PROCEDURE(ClassSetMetadata, \
        (Cloak_Class cls, const Cloak_ObjectMetadataType* type, void* metadata), (cls, type, metadata)) \
    FUNCTION(Cloak_ObjectMapMethodNameProc*, ObjectGetMethodNameMapper, (Cloak_Object object), (object)) \
    PROCEDURE(ObjectSetMethodNameMapper, \
        (Cloak_Object object, Cloak_ObjectMapMethodNameProc* mapper), (object, mapper)) \
    FUNCTION(Cloak_Method, NewMethod, \
        (Tcl_Interp* interp, Cloak_Class cls, Tcl_Obj* name, int flags, const Cloak_MethodType* type, \
         void* clientData), \
        (interp, cls, name, flags, type, clientData)) \
    FUNCTION(Cloak_Method, NewMethod2, \
        (Tcl_Interp* interp, Cloak_Class cls, Tcl_Obj* name, int flags, const Cloak_MethodType2* type, \
         void* clientData), \
        (interp, cls, name, flags, type, clientData)) \
    FUNCTION(Cloak_Method, NewInstanceMethod, \
        (Tcl_Interp* interp, Cloak_Object object, Tcl_Obj* name, int flags, const Cloak_MethodType* type, \
         void* clientData), \
        (interp, object, name, flags, type, clientData)) \
    FUNCTION(Cloak_Method, NewInstanceMethod2, \
        (Tcl_Interp* interp, Cloak_Object object, Tcl_Obj* name, int flags, const Cloak_MethodType2* type, \
         void* clientData), \
        (interp, object, name, flags, type, clientData)) \
    PROCEDURE(ClassSetConstructor, \
        (Tcl_Interp* interp, Cloak_Class cls, Cloak_Method method), (interp, cls, method)) \
    PROCEDURE(ClassSetDestructor, \
        (Tcl_Interp* interp, Cloak_Class cls, Cloak_Method method), (interp, cls, method)) \
    FUNCTION(Cloak_Class, MethodDeclarerClass, (Cloak_Method method), (method)) \
    FUNCTION(Cloak_Object, MethodDeclarerObject, (Cloak_Method method), (method)) \
    FUNCTION(Tcl_Obj*, MethodName, (Cloak_Method method), (method)) \
    FUNCTION(int, MethodIsPublic, (Cloak_Method method), (method)) \
    FUNCTION(int, MethodIsPrivate, (Cloak_Method method), (method)) \
    FUNCTION(int, MethodIsType, \
        (Cloak_Method method, const Cloak_MethodType* type, void** clientDataPtr), \
        (method, type, clientDataPtr)) \
    FUNCTION(int, MethodIsType2, \
        (Cloak_Method method, const Cloak_MethodType2* type, void** clientDataPtr), \
        (method, type, clientDataPtr)) \
    FUNCTION(Cloak_Object, ObjectContextObject, (Cloak_ObjectContext context), (context)) \
    FUNCTION(Cloak_Method, ObjectContextMethod, (Cloak_ObjectContext context), (context)) \
    FUNCTION(Cloak_Size, ObjectContextSkippedArgs, (Cloak_ObjectContext context), (context)) \
    FUNCTION(int, ObjectContextIsFiltering, (Cloak_ObjectContext context), (context)) \
    FUNCTION(int, ObjectContextInvokeNext, \
        (Tcl_Interp* interp, Cloak_ObjectContext context, Cloak_Size objc, Tcl_Obj* const* objv, \
         Cloak_Size skip), \
        (interp, context, objc, objv, skip))

#define CLOAK_OWN_API(FUNCTION, PROCEDURE) \
    FUNCTION(int, MethodIsProtected, (Cloak_Method method), (method)) \
    FUNCTION(int, ObjectContextHasNext, (Cloak_ObjectContext context), (context)) \
    FUNCTION(int, NRObjectContextInvokeNext, \
        (Tcl_Interp* interp, Cloak_ObjectContext context, Cloak_Size objc, Tcl_Obj* const* objv, \
         Cloak_Size skip), \
        (interp, context, objc, objv, skip)) \
    FUNCTION(int, ObjectInvoke, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Cloak_Size objc, Tcl_Obj* const* objv), \
        (interp, object, cls, objc, objv)) \
    FUNCTION(int, NRObjectInvoke, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Cloak_Size objc, Tcl_Obj* const* objv), \
        (interp, object, cls, objc, objv)) \
    FUNCTION(Tcl_Obj*, ObjectGetVar, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name, Tcl_Obj* key), \
        (interp, object, cls, name, key)) \
    FUNCTION(Tcl_Obj*, ObjectSetVar, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name, Tcl_Obj* key, \
         Tcl_Obj* value), \
        (interp, object, cls, name, key, value)) \
    FUNCTION(int, ObjectUnsetVar, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name, Tcl_Obj* key), \
        (interp, object, cls, name, key)) \
    FUNCTION(Tcl_Obj*, ObjectVarName, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name), \
        (interp, object, cls, name)) \
    FUNCTION(int, RegisterVariable, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name, Tcl_Obj* target, \
         Cloak_CheckProc* check, void* clientData, Cloak_DeleteProc* deleteProc), \
        (interp, object, cls, name, target, check, clientData, deleteProc)) \
    FUNCTION(int, UnregisterVariable, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name), \
        (interp, object, cls, name)) \
    FUNCTION(int, RegisterCommand, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name, Cloak_CommandProc* proc, \
         Cloak_CheckProc* check, void* clientData, Cloak_DeleteProc* deleteProc), \
        (interp, object, cls, name, proc, check, clientData, deleteProc)) \
    FUNCTION(int, UnregisterCommand, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls, Tcl_Obj* name), \
        (interp, object, cls, name)) \
    FUNCTION(int, PushCallFrameObject, \
        (Tcl_Interp* interp, Cloak_Object object, Cloak_Class cls), (interp, object, cls)) \
    FUNCTION(int, PopCallFrameObject, (Tcl_Interp* interp), (interp)) \
    FUNCTION(Cloak_Object, GetCallFrameObject, (Tcl_Interp* interp), (interp))

/* clang-format on */

#define CLOAK_API(FUNCTION, PROCEDURE) CLOAK_TCLOO_API(FUNCTION, PROCEDURE) CLOAK_OWN_API(FUNCTION, PROCEDURE)

#define CLOAK_STUBS_MAGIC 0x436C6F6B

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists. */

#define CLOAK_FUNCTION_SLOT(type, name, parameters, arguments) type(*name) parameters;
#define CLOAK_PROCEDURE_SLOT(name, parameters, arguments) void(*name) parameters;
typedef struct CloakStubs {
    int magic;
    /* The size of the table in bytes, which is its version: a later one only has more slots. */
    unsigned size;
    CLOAK_API(CLOAK_FUNCTION_SLOT, CLOAK_PROCEDURE_SLOT)
} CloakStubs;

#ifdef __cplusplus
#define CLOAK_NOEXCEPT noexcept
#else
#define CLOAK_NOEXCEPT
#endif

#ifdef USE_CLOAK_STUBS
extern const CloakStubs* cloakStubsPtr;
#define CLOAK_DECLARE_FUNCTION(type, name, parameters, arguments)                                            \
    static inline type Cloak_##name parameters { return cloakStubsPtr->name arguments; }
#define CLOAK_DECLARE_PROCEDURE(name, parameters, arguments)                                                 \
    static inline void Cloak_##name parameters { cloakStubsPtr->name arguments; }
#else
#define CLOAK_DECLARE_FUNCTION(type, name, parameters, arguments) type Cloak_##name parameters CLOAK_NOEXCEPT;
#define CLOAK_DECLARE_PROCEDURE(name, parameters, arguments) void Cloak_##name parameters CLOAK_NOEXCEPT;
#endif
CLOAK_API(CLOAK_DECLARE_FUNCTION, CLOAK_DECLARE_PROCEDURE)

/* NOLINTEND(bugprone-macro-parentheses) */

#endif
