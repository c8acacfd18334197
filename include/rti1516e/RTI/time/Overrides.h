// The inherited methods that both time types implement. Their base classes describe them.
//
// Where the standard's layout has a pointer to an implementation, these classes hold their 64-bit value itself. So a
// time or an interval costs no allocation.
#ifndef RTI_Overrides_h
#define RTI_Overrides_h

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define HALYARD_TIME_VALUE_OVERRIDES(Base)                          \
    Base &operator=(const Base &other) override;                    \
    Base &operator+=(const LogicalTimeInterval &interval) override; \
    Base &operator-=(const LogicalTimeInterval &interval) override; \
    bool operator>(const Base &other) const override;               \
    bool operator<(const Base &other) const override;               \
    bool operator==(const Base &other) const override;              \
    bool operator>=(const Base &other) const override;              \
    bool operator<=(const Base &other) const override;              \
    VariableLengthData encode() const override;                     \
    size_t encode(void *bytes, size_t capacity) const override;     \
    size_t encodedLength() const override;                          \
    void decode(const VariableLengthData &data) override;           \
    void decode(void *bytes, size_t size) override;                 \
    std::wstring toString() const override;                         \
    std::wstring implementationName() const override
// NOLINTEND(bugprone-macro-parentheses)

#define HALYARD_TIME_OVERRIDES       \
    void setInitial() override;      \
    bool isInitial() const override; \
    void setFinal() override;        \
    bool isFinal() const override;   \
    HALYARD_TIME_VALUE_OVERRIDES(LogicalTime)

#define HALYARD_INTERVAL_OVERRIDES                                                       \
    void setZero() override;                                                             \
    bool isZero() const override;                                                        \
    void setEpsilon() override;                                                          \
    bool isEpsilon() const override;                                                     \
    void setToDifference(const LogicalTime &later, const LogicalTime &earlier) override; \
    HALYARD_TIME_VALUE_OVERRIDES(LogicalTimeInterval)

#define HALYARD_TIME_FACTORY_OVERRIDES                                                                      \
    RTI_UNIQUE_PTR<LogicalTime> makeInitial() override;                                                     \
    RTI_UNIQUE_PTR<LogicalTime> makeFinal() override;                                                       \
    RTI_UNIQUE_PTR<LogicalTimeInterval> makeZero() override;                                                \
    RTI_UNIQUE_PTR<LogicalTimeInterval> makeEpsilon() override;                                             \
    RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(const VariableLengthData &data) override;                 \
    RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(void *bytes, size_t size) override;                       \
    RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(const VariableLengthData &data) override; \
    RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(void *bytes, size_t size) override;       \
    std::wstring getName() const override

#endif
