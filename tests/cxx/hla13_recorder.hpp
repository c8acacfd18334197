// The federate ambassador of hla13_cast.hpp. It must override every callback, and notes which of them have ever run.
#pragma once

#include <cstring>
#include <map>
#include <sstream>

#include "tests/cxx/hla13_cast.hpp"

class Recorder final : public RTI::FederateAmbassador
{
  public:
    explicit Recorder(Federate &of) : self(of)
    {
    }

    // A bit for each, by its place in the list below.
    static uint64_t heard;

#define RECORD(method, parameters, words)    \
    void method parameters override          \
    {                                        \
        heard |= UINT64_C(1) << __COUNTER__; \
        write(#method, words);               \
    }

    // clang-format off
    RECORD(synchronizationPointRegistrationSucceeded, (const char *label), word(label))
    RECORD(synchronizationPointRegistrationFailed, (const char *label), word(label))
    RECORD(announceSynchronizationPoint, (const char *label, const char *tag), word(label) + tagged(tag))
    RECORD(federationSynchronized, (const char *label), word(label))
    RECORD(initiateFederateSave, (const char *label), word(label))
    RECORD(federationSaved, (), std::string())
    RECORD(federationNotSaved, (), std::string())
    RECORD(requestFederationRestoreSucceeded, (const char *label), word(label))
    RECORD(requestFederationRestoreFailed, (const char *label, const char *reason), word(label) + word(reason))
    RECORD(federationRestoreBegun, (), std::string())
    RECORD(initiateFederateRestore, (const char *label, RTI::FederateHandle federate), word(label) + number(federate))
    RECORD(federationRestored, (), std::string())
    RECORD(federationNotRestored, (), std::string())
    RECORD(startRegistrationForObjectClass, (RTI::ObjectClassHandle objectClass), class_name(objectClass))
    RECORD(stopRegistrationForObjectClass, (RTI::ObjectClassHandle objectClass), class_name(objectClass))
    RECORD(turnInteractionsOn, (RTI::InteractionClassHandle interaction), interaction_name(interaction))
    RECORD(turnInteractionsOff, (RTI::InteractionClassHandle interaction), interaction_name(interaction))
    RECORD(discoverObjectInstance, (RTI::ObjectHandle object, RTI::ObjectClassHandle objectClass, const char *name),
           discovered(object, name) + class_name(objectClass))
    RECORD(reflectAttributeValues, (RTI::ObjectHandle object, const RTI::AttributeHandleValuePairSet &values, const RTI::FedTime &time, const char *tag, RTI::EventRetractionHandle retraction),
           object_name(object) + listed(object, values) + tagged(tag) + at(time) + kept(retraction))
    RECORD(reflectAttributeValues, (RTI::ObjectHandle object, const RTI::AttributeHandleValuePairSet &values, const char *tag),
           object_name(object) + listed(object, values) + tagged(tag))
    RECORD(receiveInteraction, (RTI::InteractionClassHandle interaction, const RTI::ParameterHandleValuePairSet &values, const RTI::FedTime &time, const char *tag, RTI::EventRetractionHandle retraction),
           interaction_name(interaction) + listed(interaction, values) + tagged(tag) + at(time) + kept(retraction))
    RECORD(receiveInteraction, (RTI::InteractionClassHandle interaction, const RTI::ParameterHandleValuePairSet &values, const char *tag),
           interaction_name(interaction) + listed(interaction, values) + tagged(tag))
    RECORD(removeObjectInstance, (RTI::ObjectHandle object, const RTI::FedTime &time, const char *tag, RTI::EventRetractionHandle retraction),
           object_name(object) + tagged(tag) + at(time) + kept(retraction))
    RECORD(removeObjectInstance, (RTI::ObjectHandle object, const char *tag), object_name(object) + tagged(tag))
    RECORD(attributesInScope, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(attributesOutOfScope, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(provideAttributeValueUpdate, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(turnUpdatesOnForObjectInstance, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(turnUpdatesOffForObjectInstance, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(requestAttributeOwnershipAssumption, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes, const char *tag),
           object_name(object) + listed(object, attributes) + tagged(tag))
    RECORD(attributeOwnershipDivestitureNotification, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(attributeOwnershipAcquisitionNotification, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(attributeOwnershipUnavailable, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(requestAttributeOwnershipRelease, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes, const char *tag),
           object_name(object) + listed(object, attributes) + tagged(tag))
    RECORD(confirmAttributeOwnershipAcquisitionCancellation, (RTI::ObjectHandle object, const RTI::AttributeHandleSet &attributes),
           object_name(object) + listed(object, attributes))
    RECORD(informAttributeOwnership, (RTI::ObjectHandle object, RTI::AttributeHandle attribute, RTI::FederateHandle owner),
           object_name(object) + attribute_name(object, attribute) + number(owner))
    RECORD(attributeIsNotOwned, (RTI::ObjectHandle object, RTI::AttributeHandle attribute),
           object_name(object) + attribute_name(object, attribute))
    RECORD(attributeOwnedByRTI, (RTI::ObjectHandle object, RTI::AttributeHandle attribute),
           object_name(object) + attribute_name(object, attribute))
    RECORD(timeRegulationEnabled, (const RTI::FedTime &time), at(time))
    RECORD(timeConstrainedEnabled, (const RTI::FedTime &time), at(time))
    RECORD(timeAdvanceGrant, (const RTI::FedTime &time), at(time))
    RECORD(requestRetraction, (RTI::EventRetractionHandle retraction), kept(retraction))
    // clang-format on
    enum { CALLBACK_COUNT = __COUNTER__ };

  private:
    void write(const std::string &method, const std::string &words)
    {
        if (words.compare(0, strlen(" fence"), " fence") == 0) {
            if (method == "announceSynchronizationPoint")
                self->synchronizationPointAchieved(words.c_str() + 1);
            self.has_passed_fence |= method == "federationSynchronized";
            return;
        }
        self.lines.push_back(method + words);
        if (self.on_callback)
            self.on_callback(self);
    }

    static std::string word(const char *text)
    {
        return std::string(" ") + text;
    }

    static std::string number(RTI::Handle handle)
    {
        return " " + std::to_string(handle);
    }

    static std::string tagged(const char *tag)
    {
        return *tag ? std::string(" #") + tag : "";
    }

    static std::string at(const RTI::FedTime &time)
    {
        std::ostringstream text;
        text << " @" << time;
        return text.str();
    }

    static std::string last_word(char *name)
    {
        const char *text = owned(name), *dot = strrchr(text, '.');
        return word(dot ? dot + 1 : text);
    }

    std::string kept(RTI::EventRetractionHandle retraction)
    {
        self.event = retraction;
        return "";
    }

    std::string class_name(RTI::ObjectClassHandle object_class)
    {
        return last_word(self->getObjectClassName(object_class));
    }

    std::string interaction_name(RTI::InteractionClassHandle interaction)
    {
        return last_word(self->getInteractionClassName(interaction));
    }

    std::string discovered(RTI::ObjectHandle object, const char *name)
    {
        return names[object] = word(name);
    }

    // One that has been removed has no name any more.
    std::string object_name(RTI::ObjectHandle object)
    {
        return names.count(object) ? names[object] : word(owned(self->getObjectInstanceName(object)));
    }

    std::string attribute_name(RTI::ObjectHandle object, RTI::AttributeHandle attribute)
    {
        return word(owned(self->getAttributeName(attribute, self->getObjectClass(object))));
    }

    std::string listed(RTI::ObjectHandle object, const RTI::AttributeHandleSet &set)
    {
        std::string text;
        for (RTI::ULong i = 0; i < set.size(); i++)
            text += attribute_name(object, set.getHandle(i));
        return text;
    }

    std::string listed(RTI::ObjectHandle object, const RTI::AttributeHandleValuePairSet &set)
    {
        std::string text;
        for (RTI::ULong i = set.start(), length; set.valid(i); i = set.next(i))
            text += attribute_name(object, set.getHandle(i)) + "=" + set.getValuePointer(i, length);
        self.transportation = set.getTransportType(0);
        self.ordering = set.getOrderType(0);
        return text + (set.getRegion(0) ? " in a region" : "");
    }

    std::string listed(RTI::InteractionClassHandle interaction, const RTI::ParameterHandleValuePairSet &set)
    {
        std::string text;
        for (RTI::ULong i = 0, length; i < set.size(); i++)
            text += word(owned(self->getParameterName(set.getHandle(i), interaction))) + "=" +
                    set.getValuePointer(i, length);
        self.transportation = set.getTransportType();
        self.ordering = set.getOrderType();
        return text + (set.getRegion() ? " in a region" : "");
    }

    Federate &self;
    std::map<RTI::ObjectHandle, std::string> names;
};
