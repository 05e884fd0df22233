/* Things that a write to a parameter can set off. A set of them is a mask of SVL_BIT(action). */
#pragma once

enum svl_action {
    SVL_ACTION_NONE,

    /* The drive does these, in the background. */
    SVL_ACTION_SAVE,
    SVL_ACTION_RESTORE_USER,    /* factory values for what a user may write */
    SVL_ACTION_RESTORE_FACTORY, /* for what only the maker may write */
    SVL_ACTION_RESTORE_ALL,
    SVL_ACTION_FORGET, /* the user's parameters have factory values from the next start on */
    SVL_ACTION_SAVE_COMMUNICATION, /* these four take one enum svl_part */
    SVL_ACTION_SAVE_APPLICATION,
    SVL_ACTION_FORGET_COMMUNICATION,
    SVL_ACTION_FORGET_APPLICATION,
    SVL_ACTION_SAVE_FACTORY, /* what only the maker may write */
    SVL_ACTION_RESTART,
    SVL_ACTION_SAVE_AXIS, /* these two take one axis, with what the axes share */
    SVL_ACTION_RESTORE_AXIS,

    /* An axis does these, in its next ticks. */
    SVL_ACTION_RESET_ALARM,
    SVL_ACTION_CLEAR_HISTORY,
    SVL_ACTION_CLEAR_ENCODER_ERRORS,
    SVL_ACTION_CLEAR_ENCODER_TURNS,
    SVL_ACTION_HOME,
    SVL_ACTION_RETURN_HOME,
    SVL_ACTION_SET_ORIGIN,
    SVL_ACTION_CANCEL_HOMING,
    SVL_ACTION_RESTART_POSITION,
    SVL_ACTION_IDENTIFY_INERTIA,
    SVL_ACTION_IDENTIFY_COGGING,
    SVL_ACTION_IDENTIFY_ANGLE, /* of the encoder against the magnets */
    SVL_ACTION_IDENTIFY_MOTOR,
    SVL_ACTION_IDENTIFY_RESPONSE, /* these two follow a plan in the tuner */
    SVL_ACTION_TRY_MOVES,
    SVL_ACTION_CANCEL_IDENTIFICATION,
    SVL_ACTION_CLEAR_NOTCHES, /* the adaptive ones */

    SVL_ACTION_COUNT,
    SVL_FIRST_AXIS_ACTION = SVL_ACTION_RESET_ALARM,
};

_Static_assert(SVL_ACTION_COUNT <= 32, "a set of actions is one word");
