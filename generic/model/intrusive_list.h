// A circular list whose members carry their own links, so that one leaves in constant time and order is kept.
#pragma once

namespace cloak {

class Link {
public:
    Link() = default;
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    ~Link() { unlink(); }

    void unlink() {
        previous_->next_ = next_;
        next_->previous_ = previous_;
        previous_ = next_ = this;
    }

private:
    template <class>
    friend class IntrusiveList;

    Link* previous_ = this;
    Link* next_ = this;
};

// T derives from Link. The list owns nothing, and must not change during a loop over it.
template <class T>
class IntrusiveList {
public:
    class Iterator {
    public:
        explicit Iterator(const Link* at) : at_(at) {}
        T& operator*() const { return static_cast<T&>(*const_cast<Link*>(at_)); }
        void operator++() { at_ = at_->next_; }
        bool operator!=(Iterator other) const { return at_ != other.at_; }

    private:
        const Link* at_;
    };

    Iterator begin() const { return Iterator(head_.next_); }
    Iterator end() const { return Iterator(&head_); }
    bool empty() const { return head_.next_ == &head_; }

    void append(T& member) { insertBefore(head_, member); }
    void prepend(T& member) {
        member.unlink();
        insertBefore(*head_.next_, member);
    }

    // Null if the list is empty.
    T* takeLast() {
        if (empty()) return nullptr;
        Link* last = head_.previous_;
        last->unlink();
        return static_cast<T*>(last);
    }

private:
    static void insertBefore(Link& place, Link& member) {
        member.unlink();
        member.previous_ = place.previous_;
        member.next_ = &place;
        place.previous_->next_ = &member;
        place.previous_ = &member;
    }

    Link head_;
};

} // namespace cloak
