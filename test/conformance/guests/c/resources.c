#include "bindings.h"

// Without the prefix, the types fit on a line.
#define T(name) resources_##name##_t

static uint32_t alive;

struct resources_counter {
  uint32_t value;
};

struct resources_holder {
  T(token) token;
};

uint32_t resources_alive(void) {
  return alive;
}

static uint32_t id_of(T(token) token) {
  return resources_token_id(resources_token_borrow(token));
}

// Each of these gives an object's number, and drops the object.
static uint32_t spend_token(T(token) token) {
  uint32_t id = id_of(token);
  resources_token_drop(&token);
  return id;
}

static uint32_t spend_counter(T(counter) counter) {
  uint32_t value = resources_counter_borrow(counter)->value;
  resources_counter_drop(&counter);
  return value;
}

// Counter

T(counter) resources_counter_new(uint32_t value) {
  struct resources_counter *counter = malloc(sizeof *counter);
  counter->value = value;
  alive++;
  return resources_counter_wrap(counter);
}

void resources_counter_destroy(struct resources_counter *counter) {
  counter->value = 0xdead;
  free(counter);
  alive--;
}

uint32_t resources_counter_value(T(borrow_counter) self) {
  return self->value;
}

uint32_t resources_counter_add(T(borrow_counter) self, uint32_t amount) {
  return self->value += amount;
}

T(string) resources_counter_label(T(borrow_counter) self, T(string) prefix) {
  size_t digits = 1;
  for (uint32_t rest = self->value; rest >= 10; rest /= 10) digits++;
  T(string) label = resources_string_new(prefix.len + digits);
  if (prefix.len > 0) memcpy(label.ptr, prefix.ptr, prefix.len);
  for (uint32_t rest = self->value; digits-- > 0; rest /= 10) label.ptr[prefix.len + digits] = '0' + rest % 10;
  resources_string_free(&prefix);
  return label;
}

uint32_t resources_counter_absorb(T(borrow_counter) self, T(borrow_counter) lent, T(counter) owned) {
  return resources_counter_add(self, lent->value + spend_counter(owned));
}

T(token) resources_counter_to_token(T(borrow_counter) self) {
  return resources_token_new(self->value);
}

T(counter) resources_counter_from_token(T(borrow_token) token) {
  return resources_counter_new(resources_token_id(token));
}

// Holder

T(result_holder_string) resources_holder_new(T(token) token) {
  if (id_of(token) == 0) {
    resources_token_drop(&token);
    return (T(result_holder_string)){.is_err = true, .val.err = resources_string_copy("zero")};
  }
  struct resources_holder *holder = malloc(sizeof *holder);
  holder->token = token;
  alive++;
  return (T(result_holder_string)){.val.ok = resources_holder_wrap(holder)};
}

void resources_holder_destroy(struct resources_holder *holder) {
  resources_token_drop(&holder->token);
  free(holder);
  alive--;
}

uint32_t resources_holder_id(T(borrow_holder) self) {
  return id_of(self->token);
}

// The host's objects, made and called by the guest.

T(token) resources_make_token(uint32_t id) {
  return resources_token_new(id);
}

T(result_token_string) resources_parse_token(T(string) text) {
  T(result_token_string) result = resources_token_parse(text);
  resources_string_free(&text);
  return result;
}

T(string) resources_label_token(T(borrow_token) token, T(string) prefix) {
  T(string) label = resources_token_label(token, prefix);
  resources_string_free(&prefix);
  return label;
}

T(token) resources_merge_tokens(T(borrow_token) first, T(token) owned, T(borrow_token) lent) {
  return resources_token_merge(first, owned, lent);
}

T(result_u32_string) resources_try_lock(uint32_t code) {
  T(result_lock_string) made = resources_lock_new(code);
  if (made.is_err) return (T(result_u32_string)){.is_err = true, .val.err = made.val.err};
  T(result_u32_string) result = {.val.ok = resources_lock_code(resources_lock_borrow(made.val.ok))};
  resources_result_lock_string_drop(&made);
  return result;
}

T(marker) resources_echo_marker(T(marker) owned, T(borrow_marker) lent) {
  (void)lent;
  return owned;
}

void resources_drop_token(T(token) token) {
  resources_token_drop(&token);
  // The handle is 0 now, so this does nothing.
  resources_token_drop(&token);
}

// The host's objects, kept from one call to the next.

static T(token) kept[256];
static uint32_t kept_count;

uint32_t resources_keep(T(token) token) {
  kept[kept_count] = token;
  return ++kept_count;
}

T(option_token) resources_give_back(void) {
  return kept_count > 0 ? (T(option_token)){true, kept[--kept_count]} : (T(option_token)){0};
}

uint32_t resources_drop_kept(void) {
  uint32_t sum = 0;
  while (kept_count > 0) sum += spend_token(kept[--kept_count]);
  return sum;
}

// Handles that go through the guest. An import takes the owned ones, but not the memory around them.

T(token) resources_relay_token(T(token) token) {
  return resources_host_echo_token(token);
}

T(list_token) resources_relay_tokens(T(list_token) tokens) {
  T(list_token) result = resources_host_echo_tokens(tokens);
  resources_list_token_free(&tokens);
  return result;
}

T(option_token) resources_relay_option(T(option_token) token) {
  return resources_host_echo_option(token);
}

T(result_token_lock) resources_relay_result(T(result_token_lock) value) {
  return resources_host_echo_result(value);
}

T(map_string_token) resources_relay_map(T(map_string_token) tokens) {
  T(map_string_token) result = resources_host_echo_map(tokens);
  resources_map_string_token_free(&tokens);
  return result;
}

uint32_t resources_relay_peek(T(borrow_token) token) {
  return resources_host_peek(token);
}

uint32_t resources_relay_lent(T(list_borrow_token) tokens, T(option_borrow_token) extra) {
  uint32_t sum = resources_host_sum_lent(tokens, extra);
  resources_list_borrow_token_free(&tokens);
  return sum;
}

uint32_t resources_relay_hosted(T(hosted) hosted) {
  uint32_t sum = resources_host_sum_hosted(hosted);
  resources_hosted_free(&hosted);
  return sum;
}

uint32_t resources_relay_choice(T(choice) choice) {
  return resources_host_sum_choice(choice);
}

uint32_t resources_relay_wide(T(token) owned, T(padding) padding, T(borrow_token) lent) {
  return resources_host_sum_wide(owned, padding, lent);
}

// Handles that end in the guest.

uint32_t resources_peek_owned(T(token) token) {
  uint32_t id = resources_host_peek(resources_token_borrow(token));
  resources_token_drop(&token);
  return id;
}

uint32_t resources_sum_tokens(T(list_token) owned, T(map_string_borrow_token) lent, T(result_borrow_token_token) either) {
  uint32_t sum = either.is_err ? id_of(either.val.err) : resources_token_id(either.val.ok);
  for (size_t at = 0; at < owned.len; at++) sum += id_of(owned.ptr[at]);
  for (size_t at = 0; at < lent.len; at++) sum += resources_token_id(lent.ptr[at].value);
  resources_list_token_drop(&owned);
  resources_list_token_free(&owned);
  resources_map_string_borrow_token_free(&lent);
  resources_result_borrow_token_token_drop(&either);
  return sum;
}

uint32_t resources_sum_counters(T(list_counter) owned, T(list_borrow_counter) lent, T(option_borrow_counter) extra) {
  uint32_t sum = extra.is_some ? extra.val->value : 0;
  for (size_t at = 0; at < owned.len; at++) sum += spend_counter(owned.ptr[at]);
  for (size_t at = 0; at < lent.len; at++) sum += lent.ptr[at]->value;
  resources_list_counter_free(&owned);
  resources_list_borrow_counter_free(&lent);
  return sum;
}

uint32_t resources_sum_mine(T(mine) mine) {
  uint32_t sum = resources_counter_borrow(mine.owned)->value + mine.lent->value;
  resources_mine_drop(&mine);
  resources_mine_free(&mine);
  return sum;
}

uint32_t resources_sum_wide_counters(T(counter) owned, T(padding) padding, T(borrow_counter) lent) {
  uint32_t numbers[16], sum = spend_counter(owned) + lent->value;
  memcpy(numbers, &padding, sizeof numbers);
  for (size_t at = 0; at < 16; at++) sum += numbers[at];
  return sum;
}

// The guest's objects, handed out.

T(list_counter) resources_make_counters(T(list_u32) values) {
  T(list_counter) counters = resources_list_counter_new(values.len);
  for (size_t at = 0; at < values.len; at++) counters.ptr[at] = resources_counter_new(values.ptr[at]);
  resources_list_u32_free(&values);
  return counters;
}

T(counter) resources_echo_counter(T(counter) counter) {
  return counter;
}

T(both) resources_echo_both(T(both) both) {
  return both;
}

T(parcel) resources_echo_parcel(T(parcel) parcel) {
  return parcel;
}

T(map_u32_result_option_counter_holder) resources_echo_nested(T(map_u32_result_option_counter_holder) nested) {
  return nested;
}

// The guest's objects, passed to the imports of `back`.

uint32_t resources_send_counter(uint32_t value) {
  return spend_counter(resources_back_echo_counter(resources_counter_new(value)));
}

T(list_parcel) resources_send_parcels(T(list_parcel) parcels) {
  T(list_parcel) result = resources_back_echo_parcels(parcels);
  resources_list_parcel_free(&parcels);
  return result;
}

T(counter) resources_send_lent(uint32_t value) {
  T(counter) counter = resources_counter_new(value);
  resources_back_show_counter(resources_counter_borrow(counter));
  return counter;
}
