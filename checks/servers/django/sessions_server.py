"""Django's own LoginView and LogoutView, in front of an API by Django REST framework."""

import json

from site_base import configure, end_sessions, serve, set_session_lifetime, settings, whoami

configure(LOGOUT_REDIRECT_URL="/accounts/profile/")

from django.contrib.auth import forms, login, views
from django.contrib.auth.decorators import login_required
from django.http import JsonResponse
from django.shortcuts import redirect
from django.urls import path
from rest_framework.authentication import SessionAuthentication

stock_login = views.LoginView.as_view()
after_failure = None


def log_in(request):
    """The stock view, unless a test has asked for a redirect on failure, as Spring Security has."""
    response = stock_login(request)
    failed = request.method == "POST" and response.status_code == 200
    return redirect(after_failure) if failed and after_failure else response


def set_redirects(success="/accounts/profile/", failure=None):
    global after_failure
    settings.LOGIN_REDIRECT_URL = settings.LOGOUT_REDIRECT_URL = success
    after_failure = failure


def sign_up(request):
    form = forms.UserCreationForm(json.loads(request.body))
    if not form.is_valid():
        return JsonResponse({"errors": form.errors.get_json_data()}, status=400)
    login(request, form.save())
    return JsonResponse({}, status=201)


@login_required
def plain_view(request):
    return JsonResponse({"username": request.user.username})


serve(
    [
        path("accounts/login/", log_in),
        path("accounts/logout/", views.LogoutView.as_view()),
        path("api/signup/", sign_up),
        path("api/me/", whoami(SessionAuthentication)),
        path("api/notes/", whoami(SessionAuthentication)),
        path("api/plain/", plain_view),
    ],
    lifetime=set_session_lifetime,
    redirects=set_redirects,
    revoke=end_sessions,
)
