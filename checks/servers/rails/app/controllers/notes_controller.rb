class NotesController < ApplicationController
  before_action :authenticate_user!

  def show
    render json: { username: current_user.email.split("@").first }
  end
end
