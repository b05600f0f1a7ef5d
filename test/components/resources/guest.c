// The guest of ../../conformance/resources.yaml on wit-bindgen's glue, which leaves it to drop each borrow and to
// free each argument.
#include "resources.h"
#include <stdio.h>
#include <stdlib.h>

#define HOST(name) gims_resources_host_##name
#define WORLD(name) exports_resources_##name
#define GUEST(name) exports_gims_resources_guest_##name

typedef resources_string_t String;
typedef HOST(own_token_t) Token;
typedef HOST(borrow_token_t) LentToken;
typedef GUEST(own_counter_t) Counter;
typedef GUEST(borrow_counter_t) LentCounter;

struct GUEST(counter_t) {
  uint32_t value;
};
struct GUEST(holder_t) {
  Token token;
};

static uint32_t alive, kept_count;
static Token kept[100];

#define FREE_ITEMS(list) ((list)->len > 0 ? free((list)->ptr) : (void)0)

static uint32_t id_of(Token token) { return HOST(method_token_id)(HOST(borrow_token)(token)); }

/** Drops the borrow once `result` has been worked out. */
static uint32_t give_up(LentToken token, uint32_t result) {
  HOST(token_drop_borrow)(token);
  return result;
}

static uint32_t spend_lent(LentToken token) { return give_up(token, HOST(method_token_id)(token)); }

static uint32_t spend_token(Token token) {
  uint32_t id = id_of(token);
  HOST(token_drop_own)(token);
  return id;
}

static uint32_t spend_counter(Counter counter) {
  uint32_t value = GUEST(counter_rep)(counter)->value;
  GUEST(counter_drop_own)(counter);
  return value;
}

Counter GUEST(constructor_counter)(uint32_t value) {
  LentCounter counter = malloc(sizeof *counter);
  counter->value = value;
  alive++;
  return GUEST(counter_new)(counter);
}

void GUEST(counter_destructor)(LentCounter self) {
  alive--;
  free(self);
}

uint32_t GUEST(method_counter_value)(LentCounter self) { return self->value; }
uint32_t GUEST(method_counter_add)(LentCounter self, uint32_t amount) { return self->value += amount; }
Token GUEST(method_counter_to_token)(LentCounter self) { return HOST(constructor_token)(self->value); }
Counter GUEST(static_counter_from_token)(LentToken token) { return GUEST(constructor_counter)(spend_lent(token)); }

void GUEST(method_counter_label)(LentCounter self, String *prefix, String *ret) {
  size_t room = prefix->len + sizeof "4294967295";
  ret->ptr = malloc(room);
  ret->len = snprintf((char *)ret->ptr, room, "%.*s%u", (int)prefix->len, prefix->ptr, self->value);
  resources_string_free(prefix);
}

uint32_t GUEST(method_counter_absorb)(LentCounter self, LentCounter lent, Counter owned) {
  return GUEST(method_counter_add)(self, lent->value + spend_counter(owned));
}

void GUEST(constructor_holder)(Token token, GUEST(result_own_holder_string_t) *ret) {
  ret->is_err = id_of(token) == 0;
  if (ret->is_err) {
    HOST(token_drop_own)(token);
    resources_string_dup(&ret->val.err, "zero");
    return;
  }
  GUEST(holder_t) *holder = malloc(sizeof *holder);
  holder->token = token;
  alive++;
  ret->val.ok = GUEST(holder_new)(holder);
}

void GUEST(holder_destructor)(GUEST(holder_t) *self) {
  HOST(token_drop_own)(self->token);
  alive--;
  free(self);
}

uint32_t GUEST(method_holder_id)(GUEST(borrow_holder_t) self) { return id_of(self->token); }

uint32_t WORLD(alive)(void) { return alive; }
Token WORLD(make_token)(uint32_t id) { return HOST(constructor_token)(id); }
void WORLD(drop_token)(Token token) { HOST(token_drop_own)(token); }

// wit-bindgen gives the world and the interface a struct each for one type, hence the casts to `void *`.
void WORLD(parse_token)(String *text, resources_result_own_token_string_t *ret) {
  HOST(static_token_parse)(text, (void *)ret);
  resources_string_free(text);
}

void WORLD(label_token)(LentToken token, String *prefix, String *ret) {
  HOST(method_token_label)(token, prefix, ret);
  HOST(token_drop_borrow)(token);
  resources_string_free(prefix);
}

Token WORLD(merge_tokens)(LentToken first, Token owned, LentToken lent) {
  Token merged = HOST(method_token_merge)(first, owned, lent);
  HOST(token_drop_borrow)(first);
  HOST(token_drop_borrow)(lent);
  return merged;
}

void WORLD(try_lock)(uint32_t code, resources_result_u32_string_t *ret) {
  HOST(result_own_lock_string_t) lock;
  HOST(constructor_lock)(code, &lock);
  ret->is_err = lock.is_err;
  if (lock.is_err) {
    ret->val.err = lock.val.err;
    return;
  }
  ret->val.ok = HOST(method_lock_code)(HOST(borrow_lock)(lock.val.ok));
  HOST(lock_drop_own)(lock.val.ok);
}

resources_own_marker_t WORLD(echo_marker)(resources_own_marker_t owned, resources_borrow_marker_t lent) {
  gims_resources_markers_marker_drop_borrow(lent);
  return owned;
}

uint32_t WORLD(keep)(Token token) {
  kept[kept_count++] = token;
  return kept_count;
}

void WORLD(give_back)(resources_option_own_token_t *ret) {
  ret->is_some = kept_count > 0;
  if (ret->is_some) ret->val = kept[--kept_count];
}

uint32_t WORLD(drop_kept)(void) {
  uint32_t sum = 0;
  while (kept_count > 0) sum += spend_token(kept[--kept_count]);
  return sum;
}

Token WORLD(relay_token)(Token token) { return HOST(echo_token)(token); }
uint32_t WORLD(relay_peek)(LentToken token) { return give_up(token, HOST(peek)(token)); }

void WORLD(relay_tokens)(resources_list_own_token_t *tokens, resources_list_own_token_t *ret) {
  HOST(echo_tokens)((void *)tokens, (void *)ret);
  FREE_ITEMS(tokens);
}

void WORLD(relay_option)(resources_option_own_token_t *token, resources_option_own_token_t *ret) {
  HOST(echo_option)((void *)token, (void *)ret);
}

void WORLD(relay_result)(resources_result_own_token_own_lock_t *value, resources_result_own_token_own_lock_t *ret) {
  HOST(echo_result)((void *)value, (void *)ret);
}

void WORLD(relay_map)(resources_list_tuple2_string_own_token_t *tokens, resources_list_tuple2_string_own_token_t *ret) {
  HOST(echo_map)((void *)tokens, (void *)ret);
  for (size_t i = 0; i < tokens->len; i++) resources_string_free(&tokens->ptr[i].f0);
  FREE_ITEMS(tokens);
}

uint32_t WORLD(relay_lent)(resources_list_borrow_token_t *tokens, resources_option_borrow_token_t *extra) {
  uint32_t sum = HOST(sum_lent)((void *)tokens, (void *)extra);
  for (size_t i = 0; i < tokens->len; i++) HOST(token_drop_borrow)(tokens->ptr[i]);
  FREE_ITEMS(tokens);
  return extra->is_some ? give_up(extra->val, sum) : sum;
}

uint32_t WORLD(relay_hosted)(resources_hosted_t *hosted) {
  uint32_t sum = HOST(sum_hosted)(hosted);
  resources_string_free(&hosted->note);
  return give_up(hosted->lent, sum);
}

uint32_t WORLD(relay_choice)(resources_choice_t *choice) {
  uint32_t sum = HOST(sum_choice)(choice);
  return choice->tag == GIMS_RESOURCES_HOST_CHOICE_LENT ? give_up(choice->val.lent, sum) : sum;
}

uint32_t WORLD(relay_wide)(Token owned, resources_padding_t *padding, LentToken lent) {
  return give_up(lent, HOST(sum_wide)(owned, padding, lent));
}

uint32_t WORLD(peek_owned)(Token token) {
  uint32_t id = HOST(peek)(HOST(borrow_token)(token));
  HOST(token_drop_own)(token);
  return id;
}

uint32_t WORLD(sum_tokens)(resources_list_own_token_t *owned, resources_list_tuple2_string_borrow_token_t *lent,
                           resources_result_borrow_token_own_token_t *either) {
  uint32_t sum = either->is_err ? spend_token(either->val.err) : spend_lent(either->val.ok);
  for (size_t i = 0; i < owned->len; i++) sum += spend_token(owned->ptr[i]);
  for (size_t i = 0; i < lent->len; i++) {
    sum += spend_lent(lent->ptr[i].f1);
    resources_string_free(&lent->ptr[i].f0);
  }
  FREE_ITEMS(owned);
  FREE_ITEMS(lent);
  return sum;
}

uint32_t GUEST(sum_counters)(GUEST(list_own_counter_t) *owned, GUEST(list_borrow_counter_t) *lent,
                             GUEST(option_borrow_counter_t) *extra) {
  uint32_t sum = extra->is_some ? extra->val->value : 0;
  for (size_t i = 0; i < owned->len; i++) sum += spend_counter(owned->ptr[i]);
  for (size_t i = 0; i < lent->len; i++) sum += lent->ptr[i]->value;
  FREE_ITEMS(owned);
  FREE_ITEMS(lent);
  return sum;
}

uint32_t GUEST(sum_mine)(GUEST(mine_t) *mine) {
  resources_string_free(&mine->note);
  return spend_counter(mine->owned) + mine->lent->value;
}

uint32_t GUEST(sum_wide_counters)(Counter owned, GUEST(padding_t) *padding, LentCounter lent) {
  uint32_t sum = spend_counter(owned) + lent->value;
  for (size_t i = 0; i < 16; i++) sum += ((uint32_t *)padding)[i];
  return sum;
}

void GUEST(make_counters)(resources_list_u32_t *values, GUEST(list_own_counter_t) *ret) {
  ret->len = values->len;
  ret->ptr = ret->len > 0 ? malloc(ret->len * sizeof(Counter)) : NULL;
  for (size_t i = 0; i < ret->len; i++) ret->ptr[i] = GUEST(constructor_counter)(values->ptr[i]);
  FREE_ITEMS(values);
}

typedef GUEST(list_tuple2_u32_result_option_own_counter_own_holder_t) Nested;

Counter GUEST(echo_counter)(Counter counter) { return counter; }
void GUEST(echo_both)(GUEST(both_t) *both, GUEST(both_t) *ret) { *ret = *both; }
void GUEST(echo_parcel)(GUEST(parcel_t) *parcel, GUEST(parcel_t) *ret) { *ret = *parcel; }
void GUEST(echo_nested)(Nested *nested, Nested *ret) { *ret = *nested; }
