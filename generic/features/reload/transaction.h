// One reload, as a step that is either committed or taken back. A class or an object that was there before is
// noted when the file first touches it, and what the file gave it last time is then withdrawn from its
// history.
#pragma once

#include "dispatch/redefinition.h"
#include "features/reload/commons.h"

namespace cloak::reload {

class Transaction final : public Reloading, public BirthWatch {
public:
    // It is the current one until it has ended.
    explicit Transaction(Engine& engine);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction();

    // Call before sourcing PATH: the first file, or one that it reloads in its turn.
    void prepareFor(Tcl_Obj* path);

    // The first may fail, and must then be followed by the second. Both run scripts.
    Status commit();
    void rollBack();

    Status change(Object& subject, const Definition& define) override;
    Class* classToRedefine(const char* name) override;
    Status redefine(Class& cls, Class& root, const Definition& define) override;
    Object* instanceToKeep(Class& cls, const char* name) override;
    Status giveAgain(Object& object, Args words) override {
        return instances_.widgets.giveAgain(object, words);
    }
    void born(Object& object) override;

private:
    struct Subject {
        Ref<Object> object;
        Image before;
        std::uint64_t stamp;
        // Whether the file has created it again, which it may do once.
        bool isClaimed = false;
        bool isBeingDefined = false;
    };

    bool isOld(const Object& object) const { return object.id() <= lastOldId_; }
    bool isInPackage() const;
    bool hasFile(const Ref<SourceFile>& file) const;
    void addFile(const Ref<SourceFile>& file);
    Object* unclaimed(const char* name);
    Subject& touch(Object& object);
    void withdraw(Subject& subject, const Ref<SourceFile>& file);
    Status runDefinition(Subject& subject, const Definition& define);
    void withdrawWhatWasNotGiven();
    void noteFormerAccess(const Subject& subject);

    Engine& engine_;
    const std::uint64_t lastOldId_;
    const unsigned packageDepth_;
    const std::vector<const Class*> builtins_;
    // The files that have been sourced again.
    std::vector<Ref<SourceFile>> files_;
    std::deque<Subject> subjects_;
    std::unordered_map<const Object*, Subject*> byObject_;
    Instances instances_;
    Commons commons_;
    // The classes and the named objects that files have made, each with its file.
    std::vector<std::pair<Ref<Object>, Ref<SourceFile>>> newcomers_;
};

} // namespace cloak::reload
