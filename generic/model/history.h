// What each file has contributed to the definition of a class or an object, so that a reload can take one
// file's part away and leave the others'. A contribution is the difference between two images, and the
// definition is all of them in turn. An image is taken only where one file's definitions end and another's
// begin, so a class that is written in one piece has none.
#pragma once

#include "model/image.h"
#include "model/source_files.h"

#include <list>

namespace cloak {

struct Contribution : Link {
    // What a reload that is under way has made of it.
    enum class Standing : std::uint8_t { Settled, Withdrawn, Tentative };

    Contribution(Object& of, Ref<SourceFile> by, Standing now);
    Contribution(const Contribution&) = delete;
    Contribution& operator=(const Contribution&) = delete;
    ~Contribution() { unlink(); }

    bool isCreation() const { return !before; }

    Object& subject;
    // Null for what no file did.
    const Ref<SourceFile> file;
    const std::uint64_t stamp;
    Standing standing;
    // The second is null until another contribution begins.
    std::shared_ptr<const Image> before;
    std::shared_ptr<const Image> after;
};

class History final : public Attachment {
public:
    // SUBJECT has just been made, by FILE.
    History(Object& subject, Ref<SourceFile> file);

    static History* of(const Object& subject) { return subject.attachment<History>(); }
    // One that starts from what the object is now, if it has none.
    static History& ensure(Object& subject);

    // Call when CLS has just become a class.
    static void noteCreation(Object& cls);
    // Call before each definition of SUBJECT.
    static void noteDefinition(Object& subject,
                               Contribution::Standing standing = Contribution::Standing::Settled);

    // Whether anything has been defined since the subject was created.
    bool hasLaterContributions() const { return contributions_.size() > 1; }
    SourceFile* creator() const { return contributions_.front().file.get(); }

    // How many methods are in memory only because a reload may bring them back.
    std::size_t retiredMethods() const;

    // Set while a class's creation is under way, which takes in all definitions of it.
    bool isCreating = false;

    // The rest is for a reload. Ends the last contribution.
    void close();
    // Whether FILE had contributed anything but the creation.
    bool withdraw(const SourceFile& file);
    // The subject is now as FILE has created it anew. All that its former creator gave is withdrawn.
    void recreate(const Ref<SourceFile>& file);
    // Those that followed the withdrawn ones come after the tentative ones. Returns whether that is a change.
    bool restoreOrder();
    // What the contributions add up to, without the withdrawn ones.
    Image replay() const;

    void commit();
    // IMAGE was taken at STAMP. Adds to it what has been settled since.
    void rollBack(Image& image, std::uint64_t stamp);

private:
    void begin(const Ref<SourceFile>& file, Contribution::Standing standing);
    void apply(const Contribution& contribution, Image& image) const;
    std::shared_ptr<const Image> takeImage() const;

    Object& subject_;
    // The first is a creation.
    std::list<Contribution> contributions_;
};

} // namespace cloak
