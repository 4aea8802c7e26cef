"""django-allauth's headless API. Usage: allauth_server.py browser|app|jwt"""

import sys

from site_base import configure, end_sessions, serve, set_session_lifetime, settings, whoami

MODE = sys.argv[1]
JWT_SETTINGS = {
    "HEADLESS_TOKEN_STRATEGY": "allauth.headless.tokens.strategies.jwt.JWTTokenStrategy",
    "HEADLESS_JWT_ALGORITHM": "HS256",
}

configure(
    ["allauth", "allauth.account", "allauth.headless"],
    ["allauth.account.middleware.AccountMiddleware"],
    ACCOUNT_RATE_LIMITS=False,
    AUTHENTICATION_BACKENDS=["allauth.account.auth_backends.AuthenticationBackend"],
    HEADLESS_ONLY=True,
    **(JWT_SETTINGS if MODE == "jwt" else {}),
)

from allauth.headless.contrib.rest_framework import authentication
from django.urls import include, path
from rest_framework.authentication import SessionAuthentication

AUTHENTICATION = {
    "browser": SessionAuthentication,
    "app": authentication.XSessionTokenAuthentication,
    "jwt": authentication.JWTTokenAuthentication,
}


def set_token_lifetime(seconds):
    settings.HEADLESS_JWT_ACCESS_TOKEN_EXPIRES_IN = seconds


serve(
    [
        path("_allauth/", include("allauth.headless.urls")),
        path("api/notes/", whoami(AUTHENTICATION[MODE])),
    ],
    lifetime=set_token_lifetime if MODE == "jwt" else set_session_lifetime,
    revoke=end_sessions,
)
