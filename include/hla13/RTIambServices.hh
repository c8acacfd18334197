// What an HLA 1.3 federate asks of the RTI. A service throws the exceptions that the specification lists for it.
//
// Any thread may call, and so may a callback. Only ticking, joining and resigning within a callback are a
// ConcurrentAccessAttempted.
#ifndef HALYARD_HLA13_RTIAMB_SERVICES_HH
#define HALYARD_HLA13_RTIAMB_SERVICES_HH

#include "RTItypes.hh"

struct RTIambPrivateData;

class RTI_EXPORT RTI::RTIambassador
{
  public:
    typedef FederateAmbassador *FederateAmbassadorPtr;

    // Neither constructing nor destroying needs an RTI. A copy stands for the same federate.
    RTIambassador();
    RTIambassador(const RTIambassador &other);
    RTIambassador &operator=(const RTIambassador &other);
    ~RTIambassador();

    // ---- Federation management

    // These three connect if need be, as HALYARD_SETTINGS says. The file may be a FOM in any format that Halyard reads.
    void createFederationExecution(const char *federation, const char *file);
    void destroyFederationExecution(const char *federation);
    FederateHandle joinFederationExecution(const char *type, const char *federation, FederateAmbassadorPtr ambassador);
    void resignFederationExecution(ResignAction action);
    void registerFederationSynchronizationPoint(const char *label, const char *tag);
    void registerFederationSynchronizationPoint(const char *label, const char *tag, const FederateHandleSet &federates);
    void synchronizationPointAchieved(const char *label);
    void requestFederationSave(const char *label, const FedTime &time);
    void requestFederationSave(const char *label);
    void federateSaveBegun();
    void federateSaveComplete();
    void federateSaveNotComplete();
    void requestFederationRestore(const char *label);
    void federateRestoreComplete();
    void federateRestoreNotComplete();

    // ---- Declaration management. Attributes take the place of those that were declared for the class before.

    void publishObjectClass(ObjectClassHandle objectClass, const AttributeHandleSet &attributes);
    void unpublishObjectClass(ObjectClassHandle objectClass);
    void publishInteractionClass(InteractionClassHandle interaction);
    void unpublishInteractionClass(InteractionClassHandle interaction);
    void subscribeObjectClassAttributes(ObjectClassHandle objectClass, const AttributeHandleSet &attributes,
                                        Boolean active = RTI_TRUE);
    void unsubscribeObjectClass(ObjectClassHandle objectClass);
    void subscribeInteractionClass(InteractionClassHandle interaction, Boolean active = RTI_TRUE);
    void unsubscribeInteractionClass(InteractionClassHandle interaction);

    // ---- Object management. A tag may be NULL, and travels without its final 0.

    ObjectHandle registerObjectInstance(ObjectClassHandle objectClass, const char *name);
    ObjectHandle registerObjectInstance(ObjectClassHandle objectClass);
    EventRetractionHandle updateAttributeValues(ObjectHandle object, const AttributeHandleValuePairSet &values,
                                                const FedTime &time, const char *tag);
    void updateAttributeValues(ObjectHandle object, const AttributeHandleValuePairSet &values, const char *tag);
    EventRetractionHandle sendInteraction(InteractionClassHandle interaction, const ParameterHandleValuePairSet &values,
                                          const FedTime &time, const char *tag);
    void sendInteraction(InteractionClassHandle interaction, const ParameterHandleValuePairSet &values,
                         const char *tag);
    EventRetractionHandle deleteObjectInstance(ObjectHandle object, const FedTime &time, const char *tag);
    void deleteObjectInstance(ObjectHandle object, const char *tag);
    void localDeleteObjectInstance(ObjectHandle object);
    void changeAttributeTransportationType(ObjectHandle object, const AttributeHandleSet &attributes,
                                           TransportationHandle transportation);
    void changeInteractionTransportationType(InteractionClassHandle interaction, TransportationHandle transportation);
    void requestObjectAttributeValueUpdate(ObjectHandle object, const AttributeHandleSet &attributes);
    void requestClassAttributeValueUpdate(ObjectClassHandle objectClass, const AttributeHandleSet &attributes);

    // ---- Ownership management

    void unconditionalAttributeOwnershipDivestiture(ObjectHandle object, const AttributeHandleSet &attributes);
    void negotiatedAttributeOwnershipDivestiture(ObjectHandle object, const AttributeHandleSet &attributes,
                                                 const char *tag);
    void attributeOwnershipAcquisition(ObjectHandle object, const AttributeHandleSet &attributes, const char *tag);
    void attributeOwnershipAcquisitionIfAvailable(ObjectHandle object, const AttributeHandleSet &attributes);
    // Returns those that have passed to another federate, in a set for the caller to delete.
    AttributeHandleSet *attributeOwnershipReleaseResponse(ObjectHandle object, const AttributeHandleSet &attributes);
    void cancelNegotiatedAttributeOwnershipDivestiture(ObjectHandle object, const AttributeHandleSet &attributes);
    void cancelAttributeOwnershipAcquisition(ObjectHandle object, const AttributeHandleSet &attributes);
    void queryAttributeOwnership(ObjectHandle object, AttributeHandle attribute);
    Boolean isAttributeOwnedByFederate(ObjectHandle object, AttributeHandle attribute);

    // ---- Time management. A federation with HLAinteger64Time takes only whole numbers and infinity.

    void enableTimeRegulation(const FedTime &time, const FedTime &lookahead);
    void disableTimeRegulation();
    void enableTimeConstrained();
    void disableTimeConstrained();
    void timeAdvanceRequest(const FedTime &time);
    void timeAdvanceRequestAvailable(const FedTime &time);
    void nextEventRequest(const FedTime &time);
    void nextEventRequestAvailable(const FedTime &time);
    void flushQueueRequest(const FedTime &time);
    void enableAsynchronousDelivery();
    void disableAsynchronousDelivery();
    // These two give infinity if nothing holds the federate back.
    void queryLBTS(FedTime &time);
    void queryMinNextEventTime(FedTime &time);
    void queryFederateTime(FedTime &time);
    // During an advance, this takes effect at the grant.
    void modifyLookahead(const FedTime &lookahead);
    void queryLookahead(FedTime &lookahead);
    void retract(EventRetractionHandle retraction);
    void changeAttributeOrderType(ObjectHandle object, const AttributeHandleSet &attributes, OrderingHandle order);
    void changeInteractionOrderType(InteractionClassHandle interaction, OrderingHandle order);

    // ---- Data distribution management. A region is the ambassador's, and lasts until deleteRegion.

    Region *createRegion(SpaceHandle space, ULong extents);
    void notifyAboutRegionModification(Region &region);
    void deleteRegion(Region *region);
    ObjectHandle registerObjectInstanceWithRegion(ObjectClassHandle objectClass, const char *name,
                                                  AttributeHandle attributes[], Region *regions[], ULong count);
    ObjectHandle registerObjectInstanceWithRegion(ObjectClassHandle objectClass, AttributeHandle attributes[],
                                                  Region *regions[], ULong count);
    // The attributes then have only this region, and the region only these attributes of the object.
    void associateRegionForUpdates(Region &region, ObjectHandle object, const AttributeHandleSet &attributes);
    void unassociateRegionForUpdates(Region &region, ObjectHandle object);
    void subscribeObjectClassAttributesWithRegion(ObjectClassHandle objectClass, Region &region,
                                                  const AttributeHandleSet &attributes, Boolean active = RTI_TRUE);
    void unsubscribeObjectClassWithRegion(ObjectClassHandle objectClass, Region &region);
    void subscribeInteractionClassWithRegion(InteractionClassHandle interaction, Region &region,
                                             Boolean active = RTI_TRUE);
    void unsubscribeInteractionClassWithRegion(InteractionClassHandle interaction, Region &region);
    EventRetractionHandle sendInteractionWithRegion(InteractionClassHandle interaction,
                                                    const ParameterHandleValuePairSet &values, const FedTime &time,
                                                    const char *tag, const Region &region);
    void sendInteractionWithRegion(InteractionClassHandle interaction, const ParameterHandleValuePairSet &values,
                                   const char *tag, const Region &region);
    void requestClassAttributeValueUpdateWithRegion(ObjectClassHandle objectClass, const AttributeHandleSet &attributes,
                                                    const Region &region);
    // A token outlasts a save. During a restore, getRegion gives a region that is filled in before federationRestored.
    RegionToken getRegionToken(Region *region);
    Region *getRegion(RegionToken token);

    // ---- Support services. Names may be in any case. The caller frees a name that it gets with delete[].

    ObjectClassHandle getObjectClassHandle(const char *name);
    char *getObjectClassName(ObjectClassHandle objectClass);
    AttributeHandle getAttributeHandle(const char *name, ObjectClassHandle objectClass);
    char *getAttributeName(AttributeHandle attribute, ObjectClassHandle objectClass);
    InteractionClassHandle getInteractionClassHandle(const char *name);
    char *getInteractionClassName(InteractionClassHandle interaction);
    ParameterHandle getParameterHandle(const char *name, InteractionClassHandle interaction);
    char *getParameterName(ParameterHandle parameter, InteractionClassHandle interaction);
    SpaceHandle getRoutingSpaceHandle(const char *name);
    char *getRoutingSpaceName(SpaceHandle space);
    DimensionHandle getDimensionHandle(const char *name, SpaceHandle space);
    char *getDimensionName(DimensionHandle dimension, SpaceHandle space);
    TransportationHandle getTransportationHandle(const char *name);
    char *getTransportationName(TransportationHandle transportation);
    OrderingHandle getOrderingHandle(const char *name);
    char *getOrderingName(OrderingHandle order);
    // These two give 0 for what has no routing space.
    SpaceHandle getAttributeRoutingSpaceHandle(AttributeHandle attribute, ObjectClassHandle objectClass);
    SpaceHandle getInteractionRoutingSpaceHandle(InteractionClassHandle interaction);
    // An instance's name must be exact.
    ObjectHandle getObjectInstanceHandle(const char *name);
    char *getObjectInstanceName(ObjectHandle object);
    ObjectClassHandle getObjectClass(ObjectHandle object);

    // At first, class and interaction relevance are on, and the other two off.
    void enableClassRelevanceAdvisorySwitch();
    void disableClassRelevanceAdvisorySwitch();
    void enableAttributeRelevanceAdvisorySwitch();
    void disableAttributeRelevanceAdvisorySwitch();
    void enableAttributeScopeAdvisorySwitch();
    void disableAttributeScopeAdvisorySwitch();
    void enableInteractionRelevanceAdvisorySwitch();
    void disableInteractionRelevanceAdvisorySwitch();

    // Delivers the callbacks that are ready, and returns whether more are. It does not wait, unless the federate does
    // nothing but tick: then it waits up to a millisecond for a callback.
    Boolean tick();
    // Delivers callbacks for `minimum`, and then those that are ready, up to `maximum` in all. If `maximum` is the
    // smaller, it waits up to `minimum` for one callback.
    Boolean tick(TickTime minimum, TickTime maximum);
    // CERTI's addition: waits for one callback, however long that takes.
    Boolean tick2();

  private:
    RTIambPrivateData *session;
    void *reserved;
};

#endif
