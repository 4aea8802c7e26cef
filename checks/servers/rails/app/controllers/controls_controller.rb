# What the tests call at /_test.
class ControlsController < ActionController::API
  cattr_accessor :seconds, :skips_guard

  def lifetime
    self.seconds = params[:seconds]
  end

  # A session holds part of the password's hash, so a new hash ends it.
  def revoke
    User.find_each { |user| user.update!(password: PASSWORD) }
  end

  def guard
    self.skips_guard = params[:skip]
  end
end
